package dev.muskox.forecast.internal.models;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.core.MuskoxException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Records as JSON. Their component names are part of the format of saved models. */
public final class States {
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES);

    private States() {}

    public static byte[] write(Object value) {
        try {
            return JSON.writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For a look at what kind of record it is, or to bring an older one up to date. */
    static ObjectNode tree(byte[] json) {
        return read(json, ObjectNode.class);
    }

    public static <T> T read(byte[] json, Class<T> type, Class<?>... parameters) {
        JavaType full = JSON.getTypeFactory().constructParametricType(type, parameters);
        try {
            return type.cast(Objects.requireNonNull(JSON.readValue(json, full)));
        } catch (IOException e) {
            throw new MuskoxException(
                    "The saved model is damaged: its " + type.getSimpleName() + " cannot be read.", e);
        }
    }
}
