package dev.muskox.pipeline;

/** How much a run measures of itself. */
public enum Profiling {
    OFF,
    TIME,
    /** Time, memory, and GPU memory where there is an NVIDIA GPU. */
    ALL
}
