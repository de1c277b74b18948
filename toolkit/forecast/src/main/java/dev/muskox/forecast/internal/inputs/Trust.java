package dev.muskox.forecast.internal.inputs;

/** Which inputs may be used although they were not yet available. It covers the first delivery day alone. */
public enum Trust {
    ALL,
    /** For a morning on which the operators' forecasts are not out. */
    WEATHER,
    NONE
}
