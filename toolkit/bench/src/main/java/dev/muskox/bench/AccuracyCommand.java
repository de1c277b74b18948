package dev.muskox.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.Muskox;
import dev.muskox.Result;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.cli.internal.output.ResultJson;
import dev.muskox.core.internal.process.Programs;
import dev.muskox.core.internal.text.Choices;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.QuantileScore;
import dev.muskox.forecast.Score;
import dev.muskox.forecast.internal.models.Settings;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.sources.MarketReader;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** {@code muskox accuracy}. */
@Command(
        name = "accuracy",
        sortOptions = false,
        description = "Backtests on the open price benchmark and on DE-LU, beside the published errors.")
final class AccuracyCommand implements Runnable {
    /** {@code files} has commas between several. */
    private record Market(String name, String files, LocalDate from, int days, String models) {
        boolean isStrict() {
            return name.endsWith("-strict");
        }

        boolean isPublished() {
            return files.startsWith("epf/");
        }
    }

    private static final String DE_LU = "de-lu/entsoe_price_and_forecasts_2019_2024_utc.csv";
    private static final String EUROPE = "europe,fuels";
    private static final String QUARTERS = "de-lu/prices_quarter_hours_2025-10_2026-04.csv";
    private static final String BENCHMARK = "naive,lear:56,lear:84,lear:1092,lear:1456,lear,dnn,best";
    private static final LocalDate NEW_YEAR = LocalDate.of(2024, 1, 1);
    private static final List<Market> MARKETS = List.of(
            new Market("DE", "epf/DE.csv", LocalDate.of(2016, 1, 4), 728, BENCHMARK),
            new Market("FR", "epf/FR.csv", LocalDate.of(2015, 1, 4), 728, BENCHMARK),
            new Market("NP", "epf/NP.csv", LocalDate.of(2016, 12, 27), 728, BENCHMARK),
            new Market("DE-LU-2023", DE_LU, LocalDate.of(2023, 1, 1), 365, BENCHMARK),
            new Market("DE-LU-2024", DE_LU, NEW_YEAR, 366, BENCHMARK + ",chronos,best+chronos"),
            new Market("DE-LU-2024-strict", DE_LU, NEW_YEAR, 366, "best"),
            new Market("Europe-2024", EUROPE, NEW_YEAR, 366, "best"),
            new Market("Europe-2024-strict", EUROPE, NEW_YEAR, 366, "best"),
            new Market("Quarter-hours", DE_LU + "," + QUARTERS, LocalDate.of(2025, 12, 1), 151, "naive,best"));

    @Option(
            names = "--market",
            split = ",",
            paramLabel = "NAME",
            description =
                    "Any of DE, FR, NP, DE-LU-2023, DE-LU-2024, Europe-2024, the last two with -strict, and Quarter-hours (default: all).")
    List<String> markets = MARKETS.stream().map(Market::name).collect(Collectors.toCollection(ArrayList::new));

    @Option(
            names = "--model",
            split = ",",
            paramLabel = "NAME",
            description =
                    "The models (default: those of the tables in the docs, among them chronos, which downloads 478 MB).")
    List<String> names = new ArrayList<>();

    @Option(names = "--days", paramLabel = "N", description = "Only the first days of each test period.")
    int days = Integer.MAX_VALUE;

    @Option(
            names = "--data",
            paramLabel = "FOLDER",
            description =
                    "Holds epf, de-lu, europe and fuels under market/ (default: ../shared/data beside the checkout).")
    @Nullable
    String data;

    @Option(names = "--json", description = "Print the rows as JSON.")
    boolean json;

    private final Table rows = Table.create(
            StringColumn.create("market"),
            StringColumn.create("model"),
            DoubleColumn.create("mae"),
            DoubleColumn.create("published_mae"),
            DoubleColumn.create("distance"),
            DoubleColumn.create("crps"),
            DoubleColumn.create("cover_80"),
            DoubleColumn.create("cover_95"),
            DoubleColumn.create("seconds"));

    @Override
    public void run() {
        Settings.atLeast(1, days, "number of days");

        String[] known =
                MARKETS.stream().map(market -> Text.lower(market.name())).toArray(String[]::new);
        List<Market> chosen = markets.stream()
                .map(name -> MARKETS.get(Choices.of("--market", name, known)))
                .toList();
        chosen.forEach(market -> measure(
                market,
                (names.isEmpty() ? Stream.of(market.models().split(",", -1)) : names.stream())
                        .map(Muskox::model)
                        .flatMap(AccuracyCommand::withBands)
                        .toArray(Forecaster[]::new)));
        if (json) {
            ObjectNode root = JsonNodeFactory.instance.objectNode();
            ResultJson.addRows(root.putArray("rows"), rows);
            Output.result(root + "\n");
        } else {
            Output.result(
                    Text.table(Stream.concat(
                                            Stream.of(rows.columnNames()),
                                            IntStream.range(0, rows.rowCount()).mapToObj(this::cells))
                                    .toList())
                            + "\n\ndistance is the mean absolute difference from the published forecasts. best is set beside the DNN ensemble.\n");
        }
    }

    /** The two share their fits, so the second costs little. */
    private static Stream<Forecaster> withBands(Forecaster model) {
        return model.name().equals("best")
                ? Stream.of(model.quantiles(), model.quantiles().byRegression().named("best-qra"))
                : Stream.of(model.name().equals("chronos") ? model.quantiles() : model);
    }

    private List<String> cells(int row) {
        return rows.columns().stream()
                .map(column -> column instanceof DoubleColumn numbers && !numbers.isMissing(row)
                        ? Text.format(column.name().equals("seconds") ? "%.0f" : "%.3f", numbers.getDouble(row))
                        : column.getString(row))
                .toList();
    }

    private void measure(Market market, Forecaster[] models) {
        MarketReader reader = market.isPublished()
                ? MarketReader.defaults().timeZone("UTC")
                : market.files().equals(EUROPE)
                        ? MarketReader.defaults().biddingZone("DE-LU")
                        : MarketReader.defaults();
        Function<String, TimeTable> read = files -> reader.read(Stream.of(files.split(",", -1))
                .map(Programs.realData(data).resolve("market")::resolve)
                .toList());
        String from = market.from().toString();
        String to = market.from().plusDays(Math.min(days, market.days()) - 1).toString();
        TimeTable table = read.apply(market.files());
        Features features =
                Features.of(market.files().endsWith(QUARTERS) ? table.select(Names.PRICE) : table, Names.PRICE);
        features = (market.isPublished() ? features.knownAhead("all") : features).standard();
        Result result = Muskox.backtest(market.isStrict() ? features.strict() : features, from, to, models);
        TimeTable published = market.isPublished()
                ? read.apply(market.files().replace("/", "/published_")).between(from, to)
                : TimeTable.empty();
        for (Score score : result.scores()) {
            String column = Map.of("lear", "lear_ensemble", "best", "dnn_ensemble")
                    .getOrDefault(score.model(), Names.ofColumn(score.model()));
            ToDoubleFunction<String> distance = ours -> published.columns().contains(column)
                    ? distance(result.forecasts().values(ours), published.values(column))
                    : Double.NaN;
            rows.stringColumn("market").append(market.name());
            rows.stringColumn("model").append(score.model());
            rows.doubleColumn("mae").append(score.mae());
            rows.doubleColumn("published_mae").append(distance.applyAsDouble("actual"));
            rows.doubleColumn("distance").append(distance.applyAsDouble(score.model()));
            Optional<QuantileScore> bands = result.quantileScores().stream()
                    .filter(each -> each.model().equals(score.model()))
                    .findFirst();
            rows.doubleColumn("crps").append(bands.map(QuantileScore::crps).orElse(Double.NaN));
            rows.doubleColumn("cover_80")
                    .append(bands.map(each -> each.coverage(0.8)).orElse(Double.NaN));
            rows.doubleColumn("cover_95")
                    .append(bands.map(each -> each.coverage(0.95)).orElse(Double.NaN));
            rows.doubleColumn("seconds").append(score.seconds());
            Output.remarks(List.of(String.join(" ", cells(rows.rowCount() - 1))));
        }
    }

    private static double distance(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(row -> Math.abs(one[row] - other[row]))
                .average()
                .orElseThrow();
    }
}
