/** The verbs of a time table: choosing rows, deriving columns, resampling, grouping, summing up and showing. */
package dev.muskox.market.internal.table;
