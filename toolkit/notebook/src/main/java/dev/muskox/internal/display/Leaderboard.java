package dev.muskox.internal.display;

import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.results.Evaluation;
import dev.muskox.forecast.internal.score.Ranking;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.internal.page.Html;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A backtest's scores, best first. Methods that take a list have an evaluation for each target, and make one leaderboard of them. */
public final class Leaderboard {
    private Leaderboard() {}

    public static List<Score> ranked(Evaluation evaluation) {
        return evaluation.scores().stream()
                .sorted(Comparator.comparingDouble(Score::mae))
                .toList();
    }

    /** What happened, and then the nearest horizon's forecasts with the best first, so that each model has one colour in every chart. */
    public static TimeTable forecasts(Evaluation evaluation) {
        return evaluation
                .at(evaluation.horizons().getFirst())
                .forecasts()
                .select(Stream.concat(
                                Stream.of("actual"), ranked(evaluation).stream().map(Score::model))
                        .toArray(String[]::new));
    }

    public static List<List<String>> cells(Evaluation evaluation) {
        return cells(List.of(evaluation));
    }

    public static List<List<String>> cells(List<Evaluation> targets) {
        if (ZoneViews.apply(targets)) {
            return ZoneViews.cells(targets);
        }
        Ranking ranking = Evaluation.ranking(targets);
        return RankingTables.cells(
                ranking, "model", Map.of("seconds", model -> Text.format("%.1f", ranking.seconds(model))));
    }

    public static String html(Evaluation evaluation) {
        return html(List.of(evaluation));
    }

    /** The tables and remarks, without labels and title. */
    public static String html(List<Evaluation> targets) {
        return Html.table(cells(targets))
                + byHorizon(targets).stream().map(Html::table).collect(Collectors.joining())
                + Html.paragraphs(remarks(targets));
    }

    /** All that a cell shows. */
    public static String view(List<Evaluation> targets) {
        return Html.labels(labels(targets)) + Html.element("p", title(targets)) + html(targets);
    }

    /** All that a terminal shows. */
    public static String text(List<Evaluation> targets) {
        return Stream.of(
                        labels(targets),
                        List.of(title(targets), "", Text.table(cells(targets)), ""),
                        byHorizon(targets).stream()
                                .map(cells -> Text.table(cells) + "\n")
                                .toList(),
                        remarks(targets))
                .flatMap(List::stream)
                .map(lines -> lines.replaceAll("[\\p{Cc}&&[^\n]]", " "))
                .collect(Collectors.joining("\n"))
                .strip();
    }

    /** One title that names all targets, or each one's own if their days differ. */
    public static String title(List<Evaluation> targets) {
        String names = ZoneViews.apply(targets)
                ? Text.count(targets.size(), "zone")
                : targets.stream().map(Evaluation::target).collect(Collectors.joining(" and "));
        List<String> shared = targets.stream()
                .map(each -> each.title().replace(" of " + each.target() + ",", " of " + names + ","))
                .distinct()
                .toList();
        return shared.size() == 1
                ? shared.getFirst()
                : targets.stream().map(Evaluation::title).collect(Collectors.joining("; "));
    }

    public static List<String> labels(List<Evaluation> targets) {
        return targets.stream()
                .flatMap(each -> each.forecasts().labels().stream())
                .distinct()
                .toList();
    }

    public static List<String> onTrust(List<Evaluation> targets) {
        return targets.stream()
                .flatMap(each -> each.onTrust().stream())
                .distinct()
                .toList();
    }

    public static List<String> notes(List<Evaluation> targets) {
        return merged(targets, Evaluation::notes);
    }

    /** A sentence that holds for all targets comes once, and any other has its target before it. */
    private static List<String> merged(List<Evaluation> targets, Function<Evaluation, List<String>> sentences) {
        List<List<String>> all = targets.stream().map(sentences).toList();
        return targets.size() == 1
                ? all.getFirst()
                : IntStream.range(0, all.size())
                        .boxed()
                        .flatMap(k -> all.get(k).stream()
                                .map(sentence -> all.stream().allMatch(each -> each.contains(sentence))
                                        ? sentence
                                        : targets.get(k)
                                                        .zone()
                                                        .orElse(targets.get(k).target()) + ": " + sentence))
                        .distinct()
                        .toList();
    }

    private static List<String> remarks(List<Evaluation> targets) {
        return Stream.concat(
                        Stream.of(Evaluation.ranking(targets).explanation()).filter(_ -> targets.size() > 1),
                        (ZoneViews.apply(targets)
                                        ? ZoneViews.summary(targets, Leaderboard::remarks)
                                        : merged(targets, Leaderboard::remarks))
                                .stream())
                .toList();
    }

    private static List<List<List<String>>> byHorizon(List<Evaluation> targets) {
        return targets.stream()
                .flatMap(each ->
                        byHorizon(each, targets.size() == 1 ? "" : each.zone().orElse(each.target()) + ", ").stream())
                .toList();
    }

    /** Each model's MAE and the coverage of its usual bands, in a column for each horizon, if there are several. */
    public static Optional<List<List<String>>> byHorizon(Evaluation evaluation) {
        return byHorizon(evaluation, "");
    }

    private static Optional<List<List<String>>> byHorizon(Evaluation evaluation, String prefix) {
        if (evaluation.horizons().size() == 1) {
            return Optional.empty();
        }
        Map<String, List<String>> rows = new LinkedHashMap<>();
        BiConsumer<String, String> add = (row, cell) ->
                rows.computeIfAbsent(row, _ -> new ArrayList<>(List.of(row))).add(cell);
        Map<String, List<Double>> bands = evaluation.quantileScores().stream()
                .collect(Collectors.toMap(
                        QuantileScore::model,
                        score -> score.bands().stream()
                                .filter(List.of(0.8, 0.95)::contains)
                                .toList()));
        for (int horizon : evaluation.horizons()) {
            Evaluation one = evaluation.at(horizon);
            List<QuantileScore> held = one.quantileScores();
            add.accept(prefix + "days ahead", Integer.toString(horizon));
            for (Score score : ranked(evaluation)) {
                add.accept(
                        score.model() + ": MAE",
                        Text.format(
                                "%,.2f",
                                one.scores()
                                        .get(evaluation.scores().indexOf(score))
                                        .mae()));
                bands.getOrDefault(score.model(), List.of())
                        .forEach(band -> add.accept(
                                Text.format("%s: in the %.0f%% band", score.model(), 100 * band),
                                held.stream()
                                        .filter(each -> each.model().equals(score.model()))
                                        .findFirst()
                                        .map(each -> Text.format("%.1f%%", 100 * each.coverage(band)))
                                        .orElse("-")));
            }
        }
        return Optional.of(List.copyOf(rows.values()));
    }

    /** The scores of any quantiles, and the notes. */
    public static List<String> remarks(Evaluation evaluation) {
        return Stream.concat(evaluation.quantileScores().stream().map(String::valueOf), evaluation.notes().stream())
                .toList();
    }

    public static Table table(Evaluation evaluation) {
        return table(List.of(evaluation));
    }

    public static Table table(List<Evaluation> targets) {
        if (ZoneViews.apply(targets)) {
            return ZoneViews.table(targets);
        }
        Ranking ranking = Evaluation.ranking(targets);
        return RankingTables.table(ranking, String.join(" ", labels(targets)))
                .addColumns(DoubleColumn.create(
                        "seconds", ranking.bestFirst().stream().mapToDouble(ranking::seconds)));
    }
}
