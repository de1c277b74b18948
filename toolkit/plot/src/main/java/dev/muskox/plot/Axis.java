package dev.muskox.plot;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** What an axis measures. Only times have a zone, and only categories have names. */
record Axis(Kind kind, String label, ZoneId zone, List<String> categories) {
    /** The kinds of axis. */
    enum Kind {
        NUMBER,
        TIME,
        CATEGORY,
        LONGITUDE,
        LATITUDE
    }

    static Axis of(Kind kind, String label) {
        return new Axis(kind, label, ZoneOffset.UTC, List.of());
    }

    static Axis of(List<String> categories) {
        return new Axis(Kind.CATEGORY, "", ZoneOffset.UTC, List.copyOf(categories));
    }

    Axis labelled(String text) {
        return new Axis(kind, text, zone, categories);
    }
}
