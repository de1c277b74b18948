/** Each web service's requests and replies, within its rate, and their cache. */
package dev.muskox.market.internal.fetch;
