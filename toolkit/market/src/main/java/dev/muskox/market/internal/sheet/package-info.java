/** Splits CSV, and finds a sheet's header, times, keys and numbers. */
package dev.muskox.market.internal.sheet;
