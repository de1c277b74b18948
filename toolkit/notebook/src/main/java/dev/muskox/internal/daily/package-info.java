/** The forecast of each day: a zone's stored history and weather, how fresh they are, and the record of earlier forecasts. */
package dev.muskox.internal.daily;
