package dev.muskox.pipeline;

import java.io.Serializable;

/** The time spent and the heap asked for in one stage, without the other stages. */
public record StageProfile(String name, long nanos, long allocatedBytes) implements Serializable {}
