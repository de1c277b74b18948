package dev.muskox.market;

/** The kinds of data that a {@code MarketSource} downloads. */
public enum MarketData {
    PRICES,
    LOAD,
    LOAD_FORECAST,
    /** By type, with the plants' own consumption. */
    GENERATION,
    /** Wind and solar power, a day ahead. */
    GENERATION_FORECAST,
    /** Physical flows over every border. */
    FLOWS
}
