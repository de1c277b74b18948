package dev.muskox.forecast;

/**
 * A neural model's mean absolute error in one epoch, on the scale that it trains on.
 *
 * @param epoch counted from 1
 * @param validation on the days held out for early stopping, or NaN if there are none
 */
public record Loss(int epoch, double training, double validation) {}
