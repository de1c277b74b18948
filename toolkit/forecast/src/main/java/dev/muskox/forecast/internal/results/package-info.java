/** Runs a backtest, a forecast or a fit, and holds its result without pictures. */
package dev.muskox.forecast.internal.results;
