/** Issue times, horizons and delivery periods, and what one forecast may see of a column. */
package dev.muskox.forecast.internal.periods;
