package dev.muskox.market;

import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generated ENTSO-E documents. */
public final class Documents {
    public static final String DE = "10Y1001A1001A82H";
    public static final String NL = "10YNL----------L";

    private Documents() {}

    public static String element(String name, Object text) {
        return "<" + name + ">" + text + "</" + name + ">";
    }

    public static String document(String type, String process, String... series) {
        return "<?xml version=\"1.0\"?>\n"
                + element(
                        "GL_MarketDocument",
                        element("type", type) + element("process.processType", process) + String.join("", series));
    }

    public static String refusal(String reason) {
        return element(
                "Acknowledgement_MarketDocument", element("Reason", element("code", 999) + element("text", reason)));
    }

    /** {@code fields} are names and texts in turn. */
    public static String series(String periods, Object... fields) {
        return element(
                "TimeSeries",
                IntStream.range(0, fields.length / 2)
                                .mapToObj(i -> element((String) fields[2 * i], fields[2 * i + 1]))
                                .collect(Collectors.joining())
                        + periods);
    }

    public static String prices(int sequence, String periods) {
        return series(
                periods,
                "in_Domain.mRID",
                DE,
                "classificationSequence_AttributeInstanceComponent.position",
                sequence,
                "curveType",
                "A03");
    }

    /** NaN leaves a position out. */
    public static String period(Instant start, int minutes, double... values) {
        String points = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .mapToObj(i -> element("Point", element("position", i + 1) + element("quantity", values[i])))
                .collect(Collectors.joining());
        return element(
                "Period",
                element(
                                "timeInterval",
                                element("start", start)
                                        + element("end", start.plusSeconds(60L * minutes * values.length)))
                        + element("resolution", "PT" + minutes + "M")
                        + points);
    }
}
