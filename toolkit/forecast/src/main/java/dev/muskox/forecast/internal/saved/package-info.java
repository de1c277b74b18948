/** A fitted forecaster, its file in each version of the format, and its forecasts from newer data. */
package dev.muskox.forecast.internal.saved;
