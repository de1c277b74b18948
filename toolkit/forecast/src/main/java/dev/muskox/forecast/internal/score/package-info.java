/** What a backtest's forecasts are worth: errors, tests of significance, importance, and a battery's earnings. */
package dev.muskox.forecast.internal.score;
