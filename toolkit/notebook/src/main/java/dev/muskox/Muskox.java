package dev.muskox;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.internal.TimeText;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.forecast.Battery;
import dev.muskox.forecast.Boosted;
import dev.muskox.forecast.Ensemble;
import dev.muskox.forecast.Features;
import dev.muskox.forecast.FittedForecaster;
import dev.muskox.forecast.Forecaster;
import dev.muskox.forecast.Forest;
import dev.muskox.forecast.Lasso;
import dev.muskox.forecast.Lear;
import dev.muskox.forecast.Naive;
import dev.muskox.forecast.Ridge;
import dev.muskox.forecast.SameTime;
import dev.muskox.forecast.Schedule;
import dev.muskox.forecast.Search;
import dev.muskox.forecast.SmileBoosted;
import dev.muskox.forecast.WalkForward;
import dev.muskox.internal.ModelNames;
import dev.muskox.market.IssuedTable;
import dev.muskox.market.MarketReader;
import dev.muskox.market.MarketSource;
import dev.muskox.market.OpenMeteo;
import dev.muskox.market.TimeTable;
import dev.muskox.torch.Best;
import dev.muskox.torch.Cnn;
import dev.muskox.torch.Dnn;
import dev.muskox.torch.Mlp;
import dev.muskox.weather.Latents;
import dev.muskox.weather.Region;
import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Every one-liner, for {@code import static dev.muskox.Muskox.*}. Notebooks have that import already. Days are written
 * like 2024-01-31, and a period includes both its ends.
 *
 * {@snippet :
 * var market  = market("entsoe_data_2023.csv");
 * var weather = latents("latents.zarr").region(GERMANY).pool();
 * var data    = features(market, "price_eur_mwh").standard().with(weather.pca(16));
 * var result  = backtest(data, "2023-10-01", "2023-12-25", naive(), ridge(), boosted(), mlp());
 * }
 */
public final class Muskox extends Pipelines {
    public static final Region GERMANY = Region.GERMANY;
    public static final Region FRANCE = Region.FRANCE;
    public static final Region IBERIA = Region.IBERIA;
    public static final Region NORDICS = Region.NORDICS;
    public static final Region EUROPE = Region.EUROPE;
    public static final Region PACIFIC = Region.PACIFIC;

    private Muskox() {}

    /** Reads and merges market files, or the folders that hold them. */
    public static TimeTable market(String... files) {
        return marketReader().read(files);
    }

    /** Takes a Tablesaw table with a column of times. */
    public static TimeTable market(Table table) {
        return TimeTable.of(table);
    }

    /** For files that need an option: {@code marketReader().timeZone("UTC").read("prices.csv")}. */
    public static MarketReader marketReader() {
        return MarketReader.defaults();
    }

    /** Downloads a bidding zone's market data for these days without a token: from SMARD for DE-LU, else from Energy-Charts. */
    public static TimeTable fetch(String zone, String from, String to) {
        return MarketSource.withoutToken(zone).fetch(from, to);
    }

    /** ENTSO-E's API, with the token in ENTSOE_API_KEY: {@code entsoe("FR").fetch("2024-01-01", "2024-01-31")}. */
    public static MarketSource entsoe(String zone) {
        return MarketSource.named("entsoe", zone);
    }

    /** The Bundesnetzagentur's SMARD, which needs no token. */
    public static MarketSource smard(String zone) {
        return MarketSource.named("smard", zone);
    }

    /** Fraunhofer ISE's Energy-Charts, which needs no token. */
    public static MarketSource energyCharts(String zone) {
        return MarketSource.named("energy-charts", zone);
    }

    /** Weather forecasts at points: {@code openMeteo().at("hamburg", 53.6, 10.0).fetch(from, to)}. */
    public static OpenMeteo openMeteo() {
        return OpenMeteo.defaults();
    }

    /** Opens a store of latent weather states, lazily. */
    public static Latents latents(String store) {
        return latents(zarr(store));
    }

    /** For a store with options: {@code latents(zarr("s3://bucket/latents.zarr").endpoint(url))}. */
    public static Latents latents(ZarrStore store) {
        return Latents.open(store);
    }

    /** A place to open or create Zarr data: a folder, a zip or NetCDF file, or an http(s)://, s3:// or gs:// address. */
    public static ZarrStore zarr(String location) {
        return ZarrStore.at(location);
    }

    /** One variable of a Zarr store or a NetCDF file, lazily, with its dimensions and coordinates. */
    public static LabelledArray variable(String location, String name) {
        return zarr(location).group().variable(name);
    }

    /** A box in degrees north and east. */
    public static Region region(double south, double north, double west, double east) {
        return new Region(south, north, west, east);
    }

    /** A generated year of market data and weather, to try things on. It is written to the cache on first use. */
    public static Sample sample() {
        return Sample.cached();
    }

    /** Starts a choice of inputs for forecasting the target column. */
    public static Features features(TimeTable market, String target) {
        return Features.of(market, target);
    }

    /** Walks forward through the delivery days with the default {@link #schedule()}. */
    public static Result backtest(Features data, String from, String to, Forecaster... models) {
        return backtest(data, from, to, schedule(), models);
    }

    /** For example {@code backtest(data, from, to, schedule().window("365d").refitEvery("1d"), ridge())}. */
    public static Result backtest(Features data, String from, String to, Schedule schedule, Forecaster... models) {
        return new Result(
                new WalkForward(data, schedule).backtest(TimeText.day(from), TimeText.day(to), List.of(models)));
    }

    /** Fits on the days before a delivery day and forecasts it. */
    public static Forecast forecast(Features data, String day, Forecaster model) {
        return forecast(data, day, schedule(), model);
    }

    /** The same, with the schedule's window. */
    public static Forecast forecast(Features data, String day, Schedule schedule, Forecaster model) {
        return new Forecast(new WalkForward(data, schedule).forecast(TimeText.day(day), model));
    }

    /** Fits on all the days that there are, to save or to forecast later days with. */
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

    /** Opens a saved model. Also pass any that the file cannot hold whole: your own, one with your block, or a cnn with its latents. */
    public static FittedModel loadModel(String file, Forecaster... own) {
        return new FittedModel(FittedForecaster.load(
                UserPaths.of(file),
                Stream.concat(Stream.of(own), ModelNames.all(0).stream()).toList()));
    }

    /** Starts a seeded search for settings on these validation days. */
    public static Search search(Features data, String from, String to) {
        return Search.of(data, from, to);
    }

    /** For {@link Result#value}. The efficiency is for a round trip, such as 0.9. */
    public static Battery battery(double powerMw, double capacityMwh, double efficiency) {
        return new Battery(powerMw, capacityMwh, efficiency);
    }

    /** Leaves the window and the refits to each model. Most take 730 days, refitted every 14. */
    public static Schedule schedule() {
        return Schedule.DEFAULT;
    }

    /** Asks how well the weather at a time gives the target at that same time. Pass it to {@link #evaluate}. */
    public static SameTime sameTime(TimeTable market, String target, IssuedTable weather) {
        return SameTime.of(market, target, weather);
    }

    /** Scores models in same-time mode. */
    public static Result evaluate(SameTime question, Forecaster... models) {
        return new Result(question.evaluate(List.of(models)));
    }

    /** The value a week earlier. */
    public static Naive naive() {
        return new Naive();
    }

    /** Smile's ridge regression. */
    public static Ridge ridge() {
        return new Ridge();
    }

    /** Smile's lasso. */
    public static Lasso lasso() {
        return new Lasso();
    }

    /** Smile's random forest. */
    public static Forest forest() {
        return new Forest();
    }

    /** Smile's gradient boosting. */
    public static SmileBoosted smileBoosted() {
        return new SmileBoosted();
    }

    /** Fast gradient boosting on LightGBM. */
    public static Boosted boosted() {
        return new Boosted();
    }

    /** A neural network on DJL PyTorch. */
    public static Mlp mlp() {
        return new Mlp();
    }

    /** The open benchmark's LEAR: the mean of four windows, refitted daily. */
    public static Ensemble lear() {
        return Lear.ensemble();
    }

    /** LEAR on one window of this many days. */
    public static Lear lear(int days) {
        return new Lear(days);
    }

    /** The open benchmark's network, which forecasts a whole day at once. */
    public static Dnn dnn() {
        return new Dnn();
    }

    /** A convolutional network on these latent states and the features. */
    public static Cnn cnn(Latents states) {
        return new Cnn().on(states);
    }

    /** The same, to {@linkplain Cnn#train train} on a dataset with one target or several. */
    public static Cnn cnn() {
        return new Cnn();
    }

    /** The recommended model: a weighted mean of linear, tree and neural models. */
    public static Ensemble best() {
        return Best.ensemble(0);
    }

    /** A mean of the members, weighted by their recent errors. */
    public static Ensemble ensemble(Forecaster... members) {
        return Ensemble.of(List.of(members));
    }

    /** A model by its name on the command line, such as "smile-boosted". */
    public static Forecaster model(String name) {
        return ModelNames.model(name, 0);
    }

    /** The one-liners, each with an example. */
    public static Help help() {
        return Help.about("");
    }

    /** Those that mention a word, such as "plot". */
    public static Help help(String word) {
        return Help.about(word);
    }
}
