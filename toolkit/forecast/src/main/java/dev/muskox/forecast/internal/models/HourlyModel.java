package dev.muskox.forecast.internal.models;

/** A model that learns hourly means, also where periods are shorter. A {@link HourShape} then adds what happens within the hour. */
public interface HourlyModel {}
