package dev.muskox.pipeline.internal.stages;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;

/** JSON text with its keys in order, so that equal values give equal text. */
public final class Documents {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
            .build();

    private Documents() {}

    public static String json(Object value) {
        return MAPPER.valueToTree(value).toString();
    }
}
