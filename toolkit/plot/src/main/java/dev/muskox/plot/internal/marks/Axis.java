package dev.muskox.plot.internal.marks;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** What an axis measures. Only times have a zone, and only categories have names. */
public record Axis(Kind kind, String label, ZoneId zone, List<String> categories) {
    /** The kinds of axis. */
    public enum Kind {
        NUMBER,
        TIME,
        CATEGORY,
        LONGITUDE,
        LATITUDE
    }

    public static Axis of(Kind kind, String label) {
        return new Axis(kind, label, ZoneOffset.UTC, List.of());
    }

    public static Axis of(List<String> categories) {
        return new Axis(Kind.CATEGORY, "", ZoneOffset.UTC, List.copyOf(categories));
    }

    public Axis labelled(String text) {
        return new Axis(kind, text, zone, categories);
    }
}
