package dev.muskox.forecast.internal.inputs;

import dev.muskox.market.IssuedTable;

/** A weather table among the features. With {@code pointers}, values are taken as they are at the start of each period. */
public record WeatherUse(IssuedTable table, boolean pointers) {}
