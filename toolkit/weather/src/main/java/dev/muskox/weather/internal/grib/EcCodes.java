package dev.muskox.weather.internal.grib;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.process.NativeLibrary;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One GRIB message, open in ECMWF's ecCodes. It is used only in the {@link Decoder}'s process. */
final class EcCodes {
    private static final String VARIABLE = "MUSKOX_ECCODES";
    private static final double MISSING = 3e38;
    private static final int MOST_POINTS = 50_000_000;
    private static @Nullable NativeLibrary loaded;

    private final String place;
    private final Arena arena;
    private final MemorySegment handle;

    private EcCodes(String place, Arena arena, MemorySegment handle) {
        this.place = place;
        this.arena = arena;
        this.handle = handle;
    }

    /** Refuses with the way to get it. */
    static String version() {
        long number = (Long) library().call("codes_get_api_version", ValueLayout.JAVA_LONG);
        return number / 10_000 + "." + number / 100 % 100 + "." + number % 100;
    }

    private static NativeLibrary library() {
        if (loaded == null) {
            loaded = NativeLibrary.find(VARIABLE, "libeccodes", List.of(0), "codes_handle_new_from_message")
                    .orElseThrow(() -> new MuskoxException("Reading GRIB needs ECMWF's ecCodes library, which "
                            + (System.getenv(VARIABLE) != null ? VARIABLE + " does not name" : "is not installed")
                            + ". Run \"sudo apt-get install libeccodes0\", \"brew install eccodes\" or, in an active Python environment,"
                            + " \"pip install eccodeslib\". Or set " + VARIABLE + " to its file."));
        }
        return loaded;
    }

    /** {@code place} names the message in errors. */
    static <T> T open(String place, byte[] message, Function<EcCodes, T> use) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment bytes = arena.allocateFrom(ValueLayout.JAVA_BYTE, message);
            var handle = (MemorySegment) library()
                    .call("codes_handle_new_from_message", ValueLayout.ADDRESS, MemorySegment.NULL, bytes, (long)
                            message.length);
            if (handle.address() == 0) {
                throw new MuskoxException(place + " is damaged. Download it again.");
            }
            try {
                return use.apply(new EcCodes(place, arena, handle));
            } finally {
                library().call("codes_handle_delete", ValueLayout.JAVA_INT, handle);
            }
        }
    }

    private int call(String function, String key, Object... more) {
        return (Integer) library()
                .call(
                        function,
                        ValueLayout.JAVA_INT,
                        Stream.concat(Stream.of(handle, arena.allocateFrom(key)), Stream.of(more))
                                .toArray());
    }

    private void require(String key, int status) {
        if (status != 0) {
            throw new MuskoxException(
                    place + " cannot be decoded (" + key + ": " + library().text("codes_get_error_message", status)
                            + "). It is damaged, or needs a newer ecCodes than " + version() + ".");
        }
    }

    /** Empty if the message has no such key. */
    String text(String key) {
        MemorySegment value = arena.allocate(1024);
        return call("codes_is_defined", key) != 0
                        && call(
                                        "codes_get_string",
                                        key,
                                        value,
                                        arena.allocateFrom(ValueLayout.JAVA_LONG, value.byteSize()))
                                == 0
                ? value.getString(0)
                : "";
    }

    long number(String key) {
        MemorySegment value = arena.allocate(ValueLayout.JAVA_LONG);
        require(key, call("codes_get_long", key, value));
        return value.get(ValueLayout.JAVA_LONG, 0);
    }

    long number(String key, long otherwise) {
        return call("codes_is_defined", key) != 0 ? number(key) : otherwise;
    }

    void set(String key, long value) {
        require(key, call("codes_set_long", key, value));
    }

    double[] numbers(String key) {
        long points = number("numberOfDataPoints");
        if (points < 1 || points > MOST_POINTS) {
            throw new MuskoxException(place + " is past the limit of 50 million points in a field, or damaged.");
        }
        if (number("numberOfCodedValues", 0) > points) {
            throw new MuskoxException(place + " is damaged: it has more values than points. Download it again.");
        }
        MemorySegment size = arena.allocateFrom(ValueLayout.JAVA_LONG, points);
        require(key, call("codes_get_size", key, size));
        if (size.get(ValueLayout.JAVA_LONG, 0) != points) {
            throw new MuskoxException(
                    place + " is damaged: its grid and its values differ in size. Download it again.");
        }
        MemorySegment values = arena.allocate(ValueLayout.JAVA_DOUBLE, points);
        require(key, call("codes_get_double_array", key, values, size));
        return values.toArray(ValueLayout.JAVA_DOUBLE);
    }

    /** NaN where a value is missing. */
    double[] values() {
        require("missingValue", call("codes_set_double", "missingValue", MISSING));
        double[] values = numbers("values");
        Arrays.setAll(values, i -> values[i] == MISSING ? Double.NaN : values[i]);
        return values;
    }
}
