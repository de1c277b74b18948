package dev.muskox.pipeline;

import dev.muskox.core.internal.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A setting that a component takes in a job file.
 *
 * @param fallback the default as a job file would spell it; empty if it may be left out, and null if it is required
 */
public record Parameter(String name, Type type, @Nullable String fallback, String description) {

    /** What a value looks like. */
    public enum Type {
        TEXT,
        /** A path, relative to the job file, or an address. */
        PATH,
        INTEGER,
        NUMBER,
        FLAG,
        /** A list of texts, or just one. */
        TEXTS,
        /** Whole numbers by name, such as {@code {time: 24, lat: 721}}. */
        LENGTHS
    }

    public static Parameter required(String name, Type type, String description) {
        return new Parameter(name, type, null, description);
    }

    public static Parameter optional(String name, Type type, String fallback, String description) {
        return new Parameter(name, type, fallback, description);
    }

    @Override
    public String toString() {
        return name + " (" + Text.lower(type.name())
                + (fallback == null ? ", required" : fallback.isEmpty() ? "" : ", default " + fallback) + "): "
                + description;
    }
}
