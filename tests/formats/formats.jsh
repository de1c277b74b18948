// Makes the files of every stored format, or opens them and prints what they hold. tests/test_formats.py runs it.
import static dev.muskox.atoms.Atoms.*;

boolean making = !Files.exists(Path.of("model.muskox"));
String server = "http://127.0.0.1:28471";
void show(double[] values) { IO.println(Arrays.toString(values)); }

var prices = market("prices.csv");
if (making) {
    var all = ensemble(naive(), ridge(), lasso(), forest().trees(2), smileBoosted().trees(2), boosted().trees(3), lear(28),
        mlp().layers(2).epochs(1), dnn().layers(2).epochs(1));
    fit(features(prices, "price").calendar().lags("1d", "7d").rolling("7d"), "2023-03-15", all.quantiles()).save("model.muskox");
}
var tomorrow = loadModel("model.muskox").forecast(prices, "2023-03-20").toTimeTable();
tomorrow.columns().forEach(column -> show(tomorrow.values(column)));

var pooled = latents(server + "/latents.zarr").region(EUROPE).pool().toTimeTable();
show(pooled.values(pooled.columns().getLast()));
show(energyCharts("FR").endpoint(server).only(MarketData.PRICES).fetch("2023-01-02", "2023-01-02").values("price"));

/** Leaves a run half done, with states and parts that wait. */
record Stop<T>(boolean stops) implements Filter<T, T> {
    static final Thread RUN = Thread.currentThread();

    public Map<String, ?> settings() { return Map.of(); }

    public void apply(T item, java.util.function.Consumer<T> next, Task task) {
        if (stops && task.index() == 3) {
            java.util.concurrent.locks.LockSupport.parkNanos(2_000_000_000L);
            RUN.interrupt();
            while (!Thread.currentThread().isInterrupted()) java.util.concurrent.locks.LockSupport.park();
        }
        next.accept(item);
    }
}

var atoms = Batch.of(IntStream.range(0, 5).mapToObj(i -> fcc("Ar", 5 + i)).toList());
if (making) atomWriter("atoms.zarr").append(atoms);
show(atomStore("atoms.zarr").load().field("positions"));

for (var pipeline : List.of(
        new GeneratedFields(5, 3, 4).filter(new Stop<LabelledArray>(making)).filter(moments("moments.zarr")).write(zarrSink("fields.zarr")),
        new GeneratedFields(5, 3, 4).filter(new Stop<LabelledArray>(making)).filter(areaMean()).write(timeTableSink("means.parquet")),
        atoms.asSource(1).filter(new Stop<Structure>(making)).filter(atomStatistics("stats.parquet")).write(atomSink("copy.zarr")))) {
    try {
        show(new double[] {pipeline.database("runs.db").on(backend("sequential")).run().resumed()});
    } catch (CancelledException stopped) {
        Thread.interrupted();
    }
}
if (!making) {
    show(variable("moments.zarr", "t2m/variance").values().toDoubles());
    show(variable("fields.zarr", "t2m/t2m").values().toDoubles());
    show(market("means.parquet").values("t2m"));
    show(atomStore("copy.zarr").load().field("positions"));
    show(PipelineStore.open("runs.db").runs().stream().mapToDouble(run -> run.profile().indices().size()).toArray());
}
