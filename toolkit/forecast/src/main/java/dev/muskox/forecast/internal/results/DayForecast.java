package dev.muskox.forecast.internal.results;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Target;
import dev.muskox.forecast.internal.notes.Notes;
import dev.muskox.forecast.internal.periods.Periods;
import dev.muskox.forecast.internal.run.Attribution;
import dev.muskox.forecast.internal.run.Forecasts;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One issue's forecast of its delivery days, without pictures. */
public final class DayForecast {
    /** The column that is 1 where the value is the target itself. It is there only if some are. */
    public static final String PUBLISHED = "published";

    private final String target;
    private final Optional<String> zone;
    private final String title;
    private final TimeTable table;
    private final List<String> onTrust;
    private final List<String> notes;
    private final Supplier<Effects> effects;

    DayForecast(
            String model,
            LocalDate day,
            IntFunction<Target> targets,
            Map<Integer, Forecasts> byHorizon,
            List<String> labels,
            Notes inputs,
            Collection<String> remarks) {
        Periods periods = targets.apply(1).periods;
        target = inputs.sources.shownTarget();
        zone = inputs.sources.zone().map(Sources.Zone::code);
        LocalDate lastDay = day.plusDays(byHorizon.size() - 1L);
        title = "Forecast of " + target + " for " + day + (lastDay.equals(day) ? "" : " to " + lastDay) + " by "
                + model;
        Map<String, double[]> columns = new LinkedHashMap<>();
        double[] published = new double[periods.size()];
        byHorizon.forEach((horizon, forecasts) -> {
            Map<String, double[]> own = new LinkedHashMap<>(Map.of("forecast", forecasts.point()));
            own.putAll(named(forecasts.quantiles()));
            for (int row : periods.of(day.plusDays(horizon - 1L))) {
                double known = targets.apply(horizon).published(row);
                published[row] = Double.isNaN(known) ? 0 : 1;
                own.forEach((name, values) -> columns.computeIfAbsent(name, _ -> periods.missing())[row] =
                        Double.isNaN(known) ? values[row] : known);
            }
        });
        int[] rows = periods.rows(day, lastDay);
        double[] point = Objects.requireNonNull(columns.get("forecast"));
        if (IntStream.of(rows).allMatch(row -> Double.isNaN(point[row]))) {
            throw new MuskoxException("The model " + model + " gives no forecast for " + day
                    + ", because the values that it needs are missing. " + String.join(" ", inputs.with(List.of())));
        }
        List<String> all = new ArrayList<>(remarks);
        IntStream.of(rows).filter(row -> published[row] == 1).max().ifPresent(row -> {
            columns.put(PUBLISHED, published);
            all.add(target + " was already published up to " + periods.day(row)
                    + ". Those values are passed on, and marked in the column " + PUBLISHED + ".");
        });
        table = periods.table(rows, columns).labelled(labels);
        onTrust = inputs.onTrust();
        notes = inputs.with(all);
        // Only the day's own rows are kept for this, and not the run's history.
        List<Attribution.Day> days = byHorizon.values().stream()
                .flatMap(each -> each.fitted().map(fitted -> new Attribution.Day(fitted, each.inputs())).stream())
                .toList();
        effects = () -> new Effects(this, periods, rows, days);
    }

    static Map<String, double[]> named(Map<Double, double[]> quantiles) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        quantiles.forEach((level, values) -> columns.put(quantileColumn(level), values));
        return columns;
    }

    public Effects explain() {
        return effects.get();
    }

    public String title() {
        return title;
    }

    /** Present if zones were asked for. */
    public Optional<String> zone() {
        return zone;
    }

    public String target() {
        return target;
    }

    /** The column {@code forecast} and any quantiles, with a row for each period. */
    public TimeTable toTimeTable() {
        return table;
    }

    /** The inputs that were used before they were available. */
    public List<String> onTrust() {
        return onTrust;
    }

    /** Sentences on the rules that applied, and on late, missing or implausible inputs. */
    public List<String> notes() {
        return notes;
    }

    @Override
    public String toString() {
        return title + "\n" + table;
    }

    /** A level's column is named by its percentage: q10, q97_5. */
    public static String quantileColumn(double level) {
        return "q"
                + Text.format("%.4f", 100 * level).replaceFirst("\\.?0+$", "").replace('.', '_');
    }
}
