package dev.muskox;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.locate.Locations;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.Battery;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.SameTime;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.Search;
import dev.muskox.forecast.internal.results.FittedForecaster;
import dev.muskox.forecast.internal.results.SameTimeSplit;
import dev.muskox.forecast.internal.results.WalkForward;
import dev.muskox.internal.daily.DataFolder;
import dev.muskox.internal.daily.ZoneWeather;
import dev.muskox.internal.models.ModelNames;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.market.sources.MarketSource;
import dev.muskox.market.sources.OpenMeteo;
import dev.muskox.weather.Latents;
import dev.muskox.weather.Region;
import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Every one-liner, for {@code import static dev.muskox.Muskox.*}. Notebooks have that import already. Days are written
 * like 2024-01-31. A period includes both its ends, each of which may also be a month or a year.
 *
 * {@snippet :
 * var market  = market("entsoe_data_2023.csv");
 * var weather = latents("latents.zarr").region(GERMANY).pool();
 * var data    = features(market, "price_eur_mwh").standard().with(weather.pca(16));
 * var result  = backtest(data, "2023-10-01", "2023-12-25", naive(), ridge(), boosted(), mlp());
 * }
 */
public final class Muskox extends Models {
    public static final Region GERMANY = Region.GERMANY;
    public static final Region FRANCE = Region.FRANCE;
    public static final Region IBERIA = Region.IBERIA;
    public static final Region NORDICS = Region.NORDICS;
    public static final Region EUROPE = Region.EUROPE;
    public static final Region PACIFIC = Region.PACIFIC;

    private Muskox() {}

    /**
     * Reads and merges market files, or the folders that hold them.
     *
     * {@snippet :
     * market("prices.csv", "smard_downloads").resample("1h");
     * }
     */
    public static TimeTable market(String... files) {
        return marketReader().read(files);
    }

    /** Takes a Tablesaw table with a column of times. */
    public static TimeTable market(Table table) {
        return MarketReader.defaults().read(table);
    }

    /**
     * For files that need an option.
     *
     * {@snippet :
     * marketReader().timeZone("UTC").read("prices.csv");
     * }
     */
    public static MarketReader marketReader() {
        return MarketReader.defaults();
    }

    /**
     * Downloads a bidding zone's market data for these days without a token: from SMARD for DE-LU, else from Energy-Charts.
     *
     * {@snippet :
     * fetch("DE-LU", "2024-01", "2024-03");
     * }
     */
    public static TimeTable fetch(String zone, String from, String to) {
        return MarketSource.withoutToken(zone).fetch(from, to);
    }

    /**
     * ENTSO-E's API, with the token in ENTSOE_API_KEY.
     *
     * {@snippet :
     * entsoe("FR").fetch("2024-01-01", "2024-01-31");
     * }
     */
    public static MarketSource entsoe(String zone) {
        return MarketSource.named("entsoe", zone);
    }

    /**
     * The Bundesnetzagentur's SMARD, which needs no token.
     *
     * {@snippet :
     * smard("DE-LU").only(MarketData.PRICES).fetch("2023", "2024");
     * }
     */
    public static MarketSource smard(String zone) {
        return MarketSource.named("smard", zone);
    }

    /**
     * Fraunhofer ISE's Energy-Charts, which needs no token.
     *
     * {@snippet :
     * energyCharts("NL").fetch("2024-01-01", "2024-01-31");
     * }
     */
    public static MarketSource energyCharts(String zone) {
        return MarketSource.named("energy-charts", zone);
    }

    /**
     * Weather forecasts at points.
     *
     * {@snippet :
     * openMeteo().at("hamburg", 53.6, 10.0).fetch("2024-01-01", "2024-01-31");
     * }
     */
    public static OpenMeteo openMeteo() {
        return OpenMeteo.defaults();
    }

    /**
     * The coming week's prices, with no token and no file. The first call fetches the zone's history and weather, which takes
     * some minutes.
     *
     * {@snippet :
     * tomorrow("DE-LU");
     * }
     */
    public static Outlook tomorrow(String zone) {
        return daily(zone).tomorrow();
    }

    /**
     * The same, with options.
     *
     * {@snippet :
     * daily("DE-LU").model(best()).tomorrow();
     * }
     */
    public static Daily daily(String zone) {
        return new Daily(BiddingZone.named(zone).requirePriceZone(), null);
    }

    /** From a table of your own, so nothing is fetched. */
    public static Daily daily(TimeTable market) {
        return new Daily(market.biddingZone().map(BiddingZone::findOrMake).orElse(null), market);
    }

    /**
     * A week of weather from each day's run, at a bidding zone's own sites. The source is "open-meteo" or "gfs"; "era5" is the
     * weather as it turned out.
     *
     * {@snippet :
     * data.with(zoneWeather("open-meteo", "DE-LU", "2024-04-01", "2024-12-31")).strict().horizon(7);
     * }
     */
    public static IssuedTable zoneWeather(String source, String zone, String from, String to) {
        return new ZoneWeather(Text.lower(source), BiddingZone.named(zone), DataFolder.usualRoot(), false)
                .between(TimeText.firstDay(from), TimeText.lastDay(to), 7);
    }

    /**
     * Reads weather forecasts from files with a {@code timestamp} and an {@code available_at} column. Without that, values count as observed.
     *
     * {@snippet :
     * data.with(weather("runs.csv")).strict().horizon(7);
     * }
     */
    public static IssuedTable weather(String... files) {
        return IssuedTable.of("weather", market(files));
    }

    /**
     * Opens a store of latent weather states, lazily.
     *
     * {@snippet :
     * latents("latents.zarr").region(GERMANY).pool();
     * }
     */
    public static Latents latents(String store) {
        return latents(zarr(store));
    }

    /** For a store with options: {@code latents(zarr("s3://bucket/latents.zarr").endpoint(url))}. */
    public static Latents latents(ZarrStore store) {
        return Latents.open(store);
    }

    /**
     * A place to open or create Zarr data: a folder, a zip or NetCDF file, or an http(s)://, s3:// or gs:// address.
     *
     * {@snippet :
     * zarr("latents.zarr").group().tree();
     * }
     */
    public static ZarrStore zarr(String location) {
        return ZarrStore.at(location);
    }

    /**
     * One variable of a Zarr store or a NetCDF file, lazily, with its dimensions and coordinates.
     *
     * {@snippet :
     * variable("era5.nc", "t2m").mean("time");
     * }
     */
    public static LabelledArray variable(String location, String name) {
        return zarr(Locations.holding(
                        location, file -> zarr(file).group().findArray(name).isPresent()))
                .group()
                .variable(name);
    }

    /**
     * A box in degrees north and east.
     *
     * {@snippet :
     * states.region(region(47, 55, 6, 15));
     * }
     */
    public static Region region(double south, double north, double west, double east) {
        return new Region(south, north, west, east);
    }

    /**
     * A generated year of market data and weather, to try things on. It is written to the cache on first use.
     *
     * {@snippet :
     * market(sample().marketFile());
     * }
     */
    public static Sample sample() {
        return Sample.cached();
    }

    /**
     * Starts a choice of inputs for forecasting the target column.
     *
     * {@snippet :
     * features(market, "price_eur_mwh").standard().with(weather.pca(8));
     * }
     */
    public static Features features(TimeTable market, String target) {
        return Features.of(market, target);
    }

    /** For a backtest of several targets with one leaderboard: {@code features(market, "price_eur_mwh", "load_actual_mw")}. */
    public static Features features(TimeTable market, String... targets) {
        return Features.of(market, List.of(targets));
    }

    /**
     * Walks forward through the delivery days with the default {@link #schedule()}.
     *
     * {@snippet :
     * backtest(data, "2023-10-01", "2023-12-25", naive(), ridge());
     * }
     */
    public static Result backtest(Features data, String from, String to, Forecaster... models) {
        return backtest(data, from, to, schedule(), models);
    }

    /** For example {@code backtest(data, from, to, schedule().window("365d").refitEvery("1d"), ridge())}. */
    public static Result backtest(Features data, String from, String to, Schedule schedule, Forecaster... models) {
        return new Result(
                WalkForward.backtests(data, schedule, TimeText.firstDay(from), TimeText.lastDay(to), List.of(models)));
    }

    /**
     * Fits on the days before a delivery day, and forecasts it and the rest of the features' horizon.
     *
     * {@snippet :
     * forecast(data, "2023-12-01", boosted().quantiles()).plot();
     * }
     */
    public static Forecast forecast(Features data, String day, Forecaster model) {
        return forecast(data, day, schedule(), model);
    }

    /** The same, with the schedule's window. */
    public static Forecast forecast(Features data, String day, Schedule schedule, Forecaster model) {
        return new Forecast(WalkForward.forecasts(data, schedule, TimeText.day(day), model));
    }

    /**
     * Fits on all the days that there are, to save or to forecast later days with.
     *
     * {@snippet :
     * fit(data, boosted()).save("prices.muskox");
     * }
     */
    public static FittedModel fit(Features data, Forecaster model) {
        return new FittedModel(new WalkForward(data, schedule()).fit(model));
    }

    /** Fits on the days before this one. */
    public static FittedModel fit(Features data, String firstDay, Forecaster model) {
        return fit(data, firstDay, schedule(), model);
    }

    /** The same, with the schedule's window. */
    public static FittedModel fit(Features data, String firstDay, Schedule schedule, Forecaster model) {
        return new FittedModel(new WalkForward(data, schedule).fit(TimeText.day(firstDay), model));
    }

    /**
     * Opens a saved model. Also pass any that the file cannot hold whole: your own, one with your block, or a cnn with its latents.
     *
     * {@snippet :
     * loadModel("prices.muskox").forecast(market, "2023-12-01", weather);
     * }
     */
    public static FittedModel loadModel(String file, Forecaster... own) {
        return new FittedModel(FittedForecaster.load(
                UserPaths.of(file),
                Stream.concat(Stream.of(own), ModelNames.all(0).stream()).toList()));
    }

    /**
     * Starts a seeded search for settings on these validation days.
     *
     * {@snippet :
     * search(data, "2023-03", "2023-04").run(trial -> boosted().leaves(trial.integer("leaves", 8, 64))).best();
     * }
     */
    public static Search search(Features data, String from, String to) {
        return Search.of(data, from, to);
    }

    /**
     * For {@link Result#value}. The efficiency is for a round trip, such as 0.9.
     *
     * {@snippet :
     * result.value(battery(1, 2, 0.9));
     * }
     */
    public static Battery battery(double powerMw, double capacityMwh, double efficiency) {
        return new Battery(powerMw, capacityMwh, efficiency);
    }

    /**
     * Leaves the window and the refits to each model. Most take 730 days, refitted every 14.
     *
     * {@snippet :
     * backtest(data, "2023-10", "2023-12", schedule().window("180d").refitEvery("7d"), ridge());
     * }
     */
    public static Schedule schedule() {
        return Schedule.DEFAULT;
    }

    /**
     * Ranks the forecast files in a folder or a glob against a market file. The targets are by default those that the files name.
     *
     * {@snippet :
     * score("submissions", "entsoe_data_2023.csv").report("scores.html");
     * }
     */
    public static Scoreboard score(String submissions, String truth, String... targets) {
        return Scoreboard.of(List.of(submissions), market(truth), List.of(truth), targets);
    }

    /** Takes the truth from a table. */
    public static Scoreboard score(String submissions, TimeTable truth, String... targets) {
        return score(List.of(submissions), truth, targets);
    }

    /** Takes several files, folders or globs. */
    public static Scoreboard score(List<String> submissions, TimeTable truth, String... targets) {
        return Scoreboard.of(submissions, truth, List.of(), targets);
    }

    /**
     * Asks how well the weather at a time gives the target at that same time. Pass it to {@link #evaluate}.
     *
     * {@snippet :
     * sameTime(market, "load_actual_mw", weather).calendar();
     * }
     */
    public static SameTime sameTime(TimeTable market, String target, IssuedTable weather) {
        return SameTime.of(market, target, weather);
    }

    /** For several targets with one leaderboard: {@code sameTime(market, List.of("price_eur_mwh", "load_actual_mw"), weather)}. */
    public static SameTime sameTime(TimeTable market, List<String> targets, IssuedTable weather) {
        return SameTime.of(market, targets, weather);
    }

    /**
     * Scores models in same-time mode.
     *
     * {@snippet :
     * evaluate(sameTime(market, "load_actual_mw", weather), ridge(), boosted());
     * }
     */
    public static Result evaluate(SameTime question, Forecaster... models) {
        return new Result(SameTimeSplit.of(question).evaluate(List.of(models)));
    }

    /**
     * The one-liners, each with an example.
     *
     * {@snippet :
     * help("plot");
     * }
     */
    public static Help help() {
        return Help.about("");
    }

    /** Those that mention a word, such as "plot". */
    public static Help help(String word) {
        return Help.about(word);
    }
}
