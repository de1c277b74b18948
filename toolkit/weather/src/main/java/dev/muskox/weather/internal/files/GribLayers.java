package dev.muskox.weather.internal.files;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.weather.internal.archives.ShortNames;
import dev.muskox.weather.internal.grib.GribMessage;
import dev.muskox.weather.internal.grid.Cells;
import dev.muskox.weather.internal.grid.Points;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The GRIB messages of one variable as layers. A message says what period it covers, so nothing is guessed. */
final class GribLayers implements Layer.StoredField {
    /** ECMWF's reanalyses. Their short forecasts were made years after their runs' dates. */
    private static final Pattern REANALYSIS = Pattern.compile("(ea|e4|e5|ei|e2|ep|er|l5|rr|ur)( .*)?");

    private static final Pattern MONTHLY = Pattern.compile(".* (moda|edmo|wamd)");

    private final String variable;
    private final List<GribMessage> messages;
    private final Map<String, Points> grids;

    private GribLayers(String variable, List<GribMessage> messages, Map<String, Points> grids) {
        this.variable = variable;
        this.messages = messages;
        this.grids = grids;
    }

    static Map<String, Layer.StoredField> byVariable(List<GribMessage> messages) {
        Map<String, Points> grids = new ConcurrentHashMap<>();
        Map<String, Layer.StoredField> sources = new LinkedHashMap<>();
        messages.stream()
                .collect(Collectors.groupingBy(
                        message -> message.name().matches("[uv]\\d+") ? message.name() : ShortNames.of(message.name()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach((name, own) -> sources.put(name, new GribLayers(name, own, grids)));
        Layer.StoredField direct = sources.get(GribMessage.DIRECT);
        Layer.StoredField diffuse = sources.get(GribMessage.DIFFUSE);
        if (direct != null && diffuse != null) {
            sources.putIfAbsent("ssrd", sums -> {
                Map<List<Long>, Layer> scattered = new HashMap<>();
                diffuse.layers(sums)
                        .forEach(layer -> scattered.put(List.of(layer.run(), layer.from(), layer.to()), layer));
                return direct.layers(sums).stream()
                        .flatMap(layer -> Stream.ofNullable(
                                        scattered.get(List.of(layer.run(), layer.from(), layer.to())))
                                .map(other -> layer.plus(1, other, 1)))
                        .toList();
            });
        }
        return sources;
    }

    /** How long after its start a run is out, erring late. ECMWF's open data takes the longest. */
    static long usualDelay(List<GribMessage> messages) {
        return (messages.stream().anyMatch(message -> message.centre().equals("ecmf")) ? 8 : 6) * TimeText.HOUR;
    }

    @Override
    public List<Layer> layers(SumPeriods.@Nullable Period sums) {
        requireOne(GribMessage::centre, "comes from several centres", "Pool each model on its own.");
        requireOne(
                GribMessage::member,
                "has several members of an ensemble",
                "Keep one, as with ecCodes' \"grib_copy -w number=0 IN OUT\".");
        // GFS has cloud both at an instant and as a mean.
        boolean wantsInstants = !ShortNames.isFlux(variable);
        boolean hasWanted =
                messages.stream().anyMatch(message -> message.stepType().equals("instant") == wantsInstants);
        if (!ShortNames.isFlux(variable) && messages.getFirst().stepType().equals("accum")) {
            Warnings.warn(
                    variable
                            + " is a sum up to each time. It stays as it is stored; only ssrd, strd and tp become means over their periods.");
        }
        return messages.stream()
                .filter(message -> !hasWanted || message.stepType().equals("instant") == wantsInstants)
                .flatMap(message -> layer(message).stream())
                .toList();
    }

    private void requireOne(Function<GribMessage, Object> property, String fault, String remedy) {
        List<Object> found = messages.stream().map(property).distinct().toList();
        if (found.size() > 1) {
            throw new MuskoxException(variable + " " + fault + ": " + Text.list(found, 5) + ". " + remedy);
        }
    }

    private Optional<Layer> layer(GribMessage message) {
        long run = REANALYSIS.matcher(message.product()).matches() ? Layer.NO_RUN : message.run();
        OptionalDouble toSum = ShortNames.sumScale(variable, message.units());
        long from = message.stepType().equals("avg") || toSum.isPresent() ? message.from() : message.to();
        long to = message.to();
        if (MONTHLY.matcher(message.product()).matches()) {
            from = message.run() - Math.floorMod(message.run(), TimeText.DAY);
            to = ArrayLayers.end(from, 30 * TimeText.DAY);
        } else if (toSum.isPresent() && (from == to || message.product().startsWith("l5"))) {
            // ECMWF's older messages and ERA5-Land's sum from the run's start, whatever range they give.
            from = message.run();
        }
        if (toSum.isPresent() && from >= to) {
            return Optional.empty();
        }
        double scale = toSum.isPresent()
                ? toSum.getAsDouble()
                        * ShortNames.fluxScale(
                                        variable,
                                        MONTHLY.matcher(message.product()).matches() ? TimeText.DAY : to - from)
                                .orElseThrow()
                : ShortNames.scale(variable, message.units());
        // A mean over no time at all, as in DWD's step 0, holds zeros.
        return message.stepType().equals("avg") && from == to
                ? Optional.empty()
                : Optional.of(Layer.of(
                        run,
                        from,
                        to,
                        new Layer.Term(new Field(message), 0, scale),
                        ShortNames.offset(variable, message.units())));
    }

    private final class Field implements Layer.Stack {
        private final GribMessage message;

        Field(GribMessage message) {
            this.message = message;
        }

        @Override
        public float[] read(int[] positions, Cells cells) {
            return message.values(IntStream.of(cells.rows())
                    .flatMap(row -> IntStream.of(cells.columns()).map(column -> row * cells.width() + column))
                    .toArray());
        }

        @Override
        public Points points() {
            return grids.computeIfAbsent(message.grid(), _ -> {
                GribMessage.Coordinates found = message.coordinates();
                return new Points(found.latitudes(), found.longitudes(), !found.regular());
            });
        }

        @Override
        public String name() {
            return variable + " in " + message.place().name();
        }
    }
}
