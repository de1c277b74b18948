/** The names of columns, bidding zones and kinds of generation, and how numbers are spelt. */
package dev.muskox.market.internal.names;
