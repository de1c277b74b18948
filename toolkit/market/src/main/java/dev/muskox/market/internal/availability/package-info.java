/** When each value of a column became available: a market's rules, a column's rule, or the data's own times. */
package dev.muskox.market.internal.availability;
