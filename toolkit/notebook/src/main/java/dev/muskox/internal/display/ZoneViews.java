package dev.muskox.internal.display;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.score.Ranking;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.Names;
import dev.muskox.plot.Chart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A backtest of several bidding zones, with a row for each. */
public final class ZoneViews {
    private static final double CELL_DEGREES = 0.25;
    private static final double HALF_WIDTH = 2;
    private static final double HALF_HEIGHT = 0.6;
    private static final double MARGIN = 4;

    private ZoneViews() {}

    static boolean apply(List<Evaluation> targets) {
        return targets.size() > 1 && targets.getFirst().zone().isPresent();
    }

    public static String zone(Evaluation evaluation) {
        return evaluation
                .zone()
                .orElseThrow(() -> new MuskoxException(
                        "This result has no zones. Ask for them in the features, as in zones(\"all\")."));
    }

    static List<List<String>> cells(List<Evaluation> zones) {
        Ranking ranking = Evaluation.ranking(zones);
        List<String> models = ranking.bestFirst();
        List<List<String>> rows = new ArrayList<>();
        BiConsumer<List<String>, Function<String, List<String>>> add = (start, ofModel) -> rows.add(
                Stream.concat(start.stream(), models.stream().map(ofModel).flatMap(List::stream))
                        .toList());
        add.accept(List.of("zone", "unit"), model -> List.of(Text.printable(model) + " MAE", "rMAE"));
        for (int k = 0; k < zones.size(); k++) {
            Ranking.Target target = ranking.targets().get(k);
            add.accept(
                    List.of(zone(zones.get(k)), Names.unit(target.name())),
                    model -> List.of(
                            Text.format(
                                    "%,.2f", target.score(model).orElseThrow().mae()),
                            Text.format("%.3f", target.relative(model))));
        }
        add.accept(List.of("mean", ""), model -> List.of("", Text.format("%.3f", ranking.meanRelative(model))));
        add.accept(List.of("seconds", ""), model -> List.of(Text.format("%.1f", ranking.seconds(model)), ""));
        return rows;
    }

    /** Each zone's own leaderboard, one under another. */
    static Table table(List<Evaluation> zones) {
        return zones.stream()
                .map(each -> {
                    Table own = Leaderboard.table(each);
                    return own.insertColumn(
                            0, StringColumn.create("zone", Collections.nCopies(own.rowCount(), zone(each))));
                })
                .reduce(Table::append)
                .orElseThrow();
    }

    /** Forty zones have hundreds of notes, so those that differ only after their opening words come once, with the zones named. */
    static List<String> summary(List<Evaluation> zones, Function<Evaluation, List<String>> sentences) {
        Map<String, Map<String, String>> byOpening = new LinkedHashMap<>();
        zones.forEach(each -> sentences
                .apply(each)
                .forEach(sentence -> byOpening
                        .computeIfAbsent(opening(sentence), _ -> new LinkedHashMap<>())
                        .merge(zone(each), sentence, (one, other) -> one + " " + other)));
        List<String> lines = new ArrayList<>();
        boolean shortened = false;
        for (Map<String, String> alike : byOpening.values()) {
            List<String> codes = List.copyOf(alike.keySet());
            String first = alike.values().iterator().next();
            if (codes.size() == zones.size() && alike.values().stream().allMatch(first::equals)) {
                lines.add(first);
            } else {
                shortened |= codes.size() > 1;
                lines.add(codes.getFirst() + ": " + first
                        + (codes.size() == 1
                                ? ""
                                : " (Likewise "
                                        + (codes.size() == zones.size()
                                                ? "every other zone"
                                                : String.join(", ", codes.subList(1, codes.size())))
                                        + ".)"));
            }
        }
        if (shortened) {
            lines.add("Each zone's own notes are in notes(), and in --json.");
        }
        return lines;
    }

    private static String opening(String sentence) {
        return Stream.of(sentence.split("[^\\p{L}]+", -1))
                .filter(word -> !word.isEmpty())
                .limit(sentence.matches("\\w+:.*") ? 1 : 2)
                .collect(Collectors.joining(" "));
    }

    /** A tile for each zone, coloured by the model's MAE, or by its rMAE where currencies differ. */
    public static Chart map(List<Evaluation> zones, String model) {
        Ranking ranking = Evaluation.ranking(zones);
        if (!ranking.models().contains(model)) {
            throw Suggestions.unknown("model in this result named", model, ranking.models());
        }
        List<String> units =
                zones.stream().map(each -> Names.unit(each.target())).distinct().toList();
        List<BiddingZone> places =
                zones.stream().map(each -> BiddingZone.named(zone(each))).toList();
        if (!places.stream().allMatch(BiddingZone::isListed)) {
            throw new MuskoxException("A map needs European bidding zones.");
        }
        double[] east = edges(places, BiddingZone::longitude, 2 * MARGIN);
        double[] north = edges(places, BiddingZone::latitude, MARGIN);
        double[][] cells = new double[north.length - 1][east.length - 1];
        Stream.of(cells).forEach(row -> Arrays.fill(row, Double.NaN));
        List<String> tags = new ArrayList<>();
        for (int k = 0; k < places.size(); k++) {
            BiddingZone place = places.get(k);
            Ranking.Target target = ranking.targets().get(k);
            double value = units.size() == 1 ? target.score(model).orElseThrow().mae() : target.relative(model);
            tags.add(place.plainCode() + Text.format(units.size() == 1 ? " %,.1f" : " %.2f", value));
            for (int row = 0; row < cells.length; row++) {
                for (int column = 0; column < cells[row].length; column++) {
                    if (Math.abs(north[row] + CELL_DEGREES / 2 - place.latitude()) < HALF_HEIGHT
                            && Math.abs(east[column] + CELL_DEGREES / 2 - place.longitude()) < HALF_WIDTH) {
                        cells[row][column] = value;
                    }
                }
            }
        }
        String measure =
                units.size() > 1 ? "rMAE" : "MAE" + (units.getFirst().isEmpty() ? "" : " (" + units.getFirst() + ")");
        return Chart.map("The errors of " + model + " by zone", east, north, cells, measure)
                .tags(
                        tags,
                        places.stream().mapToDouble(BiddingZone::longitude).toArray(),
                        places.stream().mapToDouble(BiddingZone::latitude).toArray())
                .labelled(Leaderboard.labels(zones));
    }

    private static double[] edges(List<BiddingZone> places, ToDoubleFunction<BiddingZone> degrees, double margin) {
        DoubleSummaryStatistics range = places.stream().mapToDouble(degrees).summaryStatistics();
        return DoubleStream.iterate(
                        range.getMin() - margin, edge -> edge <= range.getMax() + margin, edge -> edge + CELL_DEGREES)
                .toArray();
    }
}
