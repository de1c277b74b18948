// Makes the files of the formats that came after 0.1.0, or opens them and prints what they hold. It runs after formats.jsh.
boolean making = !Files.exists(Path.of("week.muskox"));
void show(TimeTable table) { table.columns().forEach(column -> IO.println(Arrays.toString(table.values(column)))); }

var prices = market("prices.csv");
long[] hours = prices.timestamps().stream().mapToLong(Instant::getEpochSecond).toArray();
Series wave(long[] starts, int step, double hoursInCycle) {
    return Series.of(starts, LongStream.of(starts).map(start -> start + step).toArray(),
        LongStream.of(starts).mapToDouble(start -> 100 + 30 * Math.sin(start / 3600.0 / hoursInCycle)).toArray());
}
var table = prices.with("load_forecast_mw", wave(hours, 3600, 4.1)).with("gen_forecast_solar_mw", wave(hours, 3600, 3.3));
var quarters = TimeTable.empty().with("price_eur_mwh", wave(LongStream.range(0, 4 * 24 * 40).map(i -> hours[0] + 900 * i).toArray(), 900, 0.9));
var states = latents("served/latents.zarr").region(EUROPE);
var daily = daily(prices).model(naive()).horizon(2).dataFolder("data");
RowFormula square = r -> Math.pow(r.get("price_eur_mwh_lag_1d"), 2);

if (making) {
    var data = features(table, "price").standard().derive("square", square).issuedAt("10:00").horizon(2);
    fit(data, "2023-03-15", ensemble(ridge(), boosted().trees(3).stabilised(), lear(28)).quantiles(0.1, 0.9)).save("week.muskox");
    fit(features(quarters, "price").lags("1d"), "2023-02-05", ridge()).save("quarters.muskox");
    cnn().layers(2).epochs(1).train(states.dataset(table, "price", "load_forecast_mw")).save("network.cnn");
    states.copyTo("europe.zarr");
    table.available("load_forecast_mw", "D-1 08:00").head(48).write("table.parquet");
    daily.now("2023-03-10T09:00Z").tomorrow();
}
show(loadModel("week.muskox").derive("square", square).forecast(table, "2023-03-18").toTimeTable());
show(loadModel("quarters.muskox").forecast(quarters, "2023-02-07").toTimeTable());
show(cnn().load("network.cnn").predict(states));
show(latents("europe.zarr").pool().toTimeTable());
show(market("table.parquet"));
if (!making) {
    for (var column : daily.now("2023-03-14T09:00Z").tomorrow().record().numberColumns()) IO.println(Arrays.toString(column.asDoubleArray()));
}
