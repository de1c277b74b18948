/** Delivery days, sorted times, and the intervals behind series and tables. */
package dev.muskox.market.internal.time;
