/** What is learnt from forecasts' past errors: an ensemble's weights, and the calibration of quantiles. */
package dev.muskox.forecast.internal.combine;
