package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.NdArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Python;
import dev.muskox.market.TimeTable;
import dev.muskox.market.sources.MarketReader;
import dev.muskox.pipeline.Filter;
import dev.muskox.pipeline.Flow;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.pipeline.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class SinksTest {
    @TempDir
    Path folder;

    private String at(String name) {
        return folder.resolve(name).toString();
    }

    private LabelledArray stored(String store, String name) {
        return ZarrStore.at(at(store)).group().variable(name);
    }

    @Test
    void netcdfFilesSplitAlongAnyDimension() {
        var fields = new GeneratedFields(4, 3, 6);
        Pipeline pipeline = Cubes.in(
                folder, fields.write(NetcdfSink.to(at("rows")).splitAlong("lat").split(NetcdfSink.Split.NONE)));
        pipeline.run(3, 0);
        assertThat(pipeline.run().failures()).isEmpty();
        Cubes.in(folder, fields.write(NetcdfSink.to(at("years")).splitAlong("lat")))
                .run();
        Cubes.in(folder, fields.write(ZarrSink.to(at("whole")))).run();
        LabelledArray whole = stored("whole/t2m", "t2m");
        assertThat(folder.resolve("rows/t2m").toFile().list()).containsExactlyInAnyOrder("-90.nc", "0.nc", "90.nc");
        for (String file : List.of("rows/t2m/-90.nc", "years/t2m/-90_2020.nc")) {
            assertThat(stored(file, "t2m").shape()).containsExactly(4, 1, 6);
            assertThat(stored(file, "t2m").at("lat", -90).values().toDoubles())
                    .isEqualTo(whole.at("lat", -90).values().toDoubles());
        }
        assertThat(Cubes.in(folder, fields.write(NetcdfSink.to(at("typo")).splitAlong("lats")))
                        .run(0)
                        .failures()
                        .get(0))
                .contains("lats", "lat");
    }

    @Test
    void anyOrderOfIndicesAndAnyLayoutGiveTheSameArray() {
        var random = new Random(7);
        for (int trial = 0; trial < 16; trial++) {
            List<Integer> hours = new ArrayList<>(IntStream.range(0, 14).boxed().toList());
            Collections.shuffle(hours.subList(trial % 2 * 9, 14), random);
            int[][] groups = IntStream.range(0, 7)
                    .mapToObj(i -> new int[] {hours.get(2 * i), hours.get(2 * i + 1)})
                    .toArray(int[][]::new);
            Map<String, Integer> chunks =
                    Map.of("time", random.nextBoolean() ? 1 : 2 + random.nextInt(4), "lon", 1 + random.nextInt(8));
            Map<String, Integer> shards = random.nextBoolean()
                    ? Map.of()
                    : Map.of("time", chunks.get("time") * 3, "lat", 1 + random.nextInt(5));
            boolean netcdf = trial % 4 > 2 || trial == 0;
            Pipeline pipeline = Cubes.in(
                    folder,
                    Cubes.of(groups)
                            .write(
                                    netcdf
                                            ? NetcdfSink.to(at("n" + trial))
                                                    .split(NetcdfSink.Split.NONE)
                                                    .chunks(chunks)
                                                    .compression(trial % 10)
                                            : ZarrSink.to(at("z" + trial))
                                                    .chunks(chunks)
                                                    .shards(shards)));
            pipeline.run(0, 1, 4);
            pipeline.run(2, 6).store().reset(1);
            assertThat(pipeline.run().failures()).isEmpty();
            Cubes.assertHolds(
                    netcdf ? stored("n" + trial + "/t2m/data.nc", "t2m") : stored("z" + trial, "t2m/t2m"),
                    IntStream.range(0, 14).toArray());
        }
    }

    @Test
    void xarrayOpensWhatTheSinksWrite() {
        Source<LabelledArray> source = Cubes.of(new int[] {7, 8}, new int[] {0, 5}, new int[] {6, 24 * 40});
        Cubes.in(
                        folder,
                        source.write(
                                ZarrSink.to(at("z")).chunks(Map.of("lat", 2)).shards(Map.of("time", 4))))
                .run();
        Cubes.in(
                        folder,
                        source.write(NetcdfSink.to(at("years"))
                                .chunks(Map.of("time", 2, "lon", 3))
                                .compression(7)))
                .run();
        Cubes.in(
                        folder,
                        source.write(NetcdfSink.to(at("months"))
                                .split(NetcdfSink.Split.MONTH)
                                .compression(0)))
                .run();
        Cubes.in(
                        folder,
                        source.map(cube -> cube.index("lon", 0)
                                        .withCoordinate(Coordinate.ofTexts("band", List.of("a", "b", "c", "d", "é"))
                                                .along("lat")))
                                .write(NetcdfSink.to(at("days")).split(time -> time.substring(0, 10))))
                .run();

        assertThat(Python.run(folder, """
                import glob, warnings, netCDF4, numpy as np, xarray as xr, zarr
                warnings.filterwarnings('error', message='.*consolidated metadata, but.*')
                hours = np.array([0, 5, 6, 7, 8, 960])
                wanted = (100 * hours[:, None] + np.where(np.arange(35) == 3, np.nan, np.arange(35))).reshape(6, 5, 7)
                for data in (xr.open_zarr('z', group='t2m'), xr.open_zarr('z/t2m'), xr.open_datatree('z', engine='zarr')['t2m'],
                             xr.open_mfdataset('years/t2m/*.nc'), xr.open_mfdataset('months/t2m/*.nc')):
                    np.testing.assert_array_equal(data.t2m, wanted)
                    np.testing.assert_array_equal(data.time, np.datetime64('2020-12-31T18') + hours)
                    assert data.t2m.dims == ('time', 'lat', 'lon') and data.t2m.dtype == 'f4' and data.t2m.units == 'K'
                array = zarr.open_array('z/t2m/t2m')
                print(array.metadata.zarr_format, array.chunks, array.shards, sorted(glob.glob('*s/t2m/*')))
                for name in ('years/t2m/2021.nc', 'months/t2m/2021-01.nc'):
                    file = netCDF4.Dataset(name)
                    print(file.data_model, file.dimensions['time'].isunlimited(), file['t2m'].chunking(), file['t2m'].filters()['complevel'])
                print(*xr.open_dataset('days/t2m/2021-01-01.nc').t2m.band.values)
                """)).isEqualTo("""
                3 (1, 2, 7) (4, 6, 7) ['days/t2m/2020-12-31.nc', 'days/t2m/2021-01-01.nc', 'days/t2m/2021-02-09.nc', \
                'months/t2m/2020-12.nc', 'months/t2m/2021-01.nc', 'months/t2m/2021-02.nc', 'years/t2m/2020.nc', 'years/t2m/2021.nc']
                NETCDF4 True [2, 5, 3] 7
                NETCDF4 True [1, 5, 7] 0
                a b c d é
                """);
    }

    @Test
    void appendsOnlyWhenAskedAndOnlyWhatFits() {
        ZarrSink sink = ZarrSink.to(at("z")).chunks(Map.of("time", 2));
        Cubes.in(folder, Cubes.of(new int[] {0, 1, 2}).write(sink)).run();
        Pipeline later = Cubes.in(folder, Cubes.of(new int[] {3, 4}).write(sink));
        assertRefused(later::run, "other settings", "appending()");
        later.appending().run();

        assertRefused(
                Cubes.in(folder, Cubes.of(new int[] {5}).write(sink.chunks(Map.of("time", 3))))
                        .appending()::run,
                "other chunks");
        assertRefused(
                Cubes.in(
                                folder,
                                Cubes.of(new int[] {5})
                                        .map(cube -> cube.withCoordinate(Coordinate.of("lat", 1, 2, 3, 4, 5)))
                                        .write(sink))
                        .appending()::run,
                "other labels in lat");
        Cubes.in(folder, Cubes.of(new int[] {5}).write(sink)).appending().run();
        Cubes.assertHolds(stored("z", "t2m/t2m"), 0, 1, 2, 3, 4, 5);
    }

    @Test
    void mendsASwapThatAKillCutInTwo() throws IOException {
        Pipeline pipeline =
                Cubes.in(folder, Cubes.of(new int[] {0}, new int[] {1}).write(ZarrSink.to(at("z"))));
        pipeline.run(0);
        Files.move(folder.resolve("z/t2m"), folder.resolve(".z.muskox/scratch/old-t2m"));
        assertThat(pipeline.run().resumed()).isEqualTo(1);
        Cubes.assertHolds(stored("z", "t2m/t2m"), 0, 1);
    }

    @Test
    void refusesWhatWouldLoseData() {
        assertRefused(
                Cubes.in(folder, Cubes.of(new int[] {0, 1}, new int[] {1}).write(ZarrSink.to(at("twice"))))::run,
                "indices 0 and 1",
                "t2m at 2020-12-31T19:00");
        Map<Flow.Mapper<LabelledArray, LabelledArray>, String> faults = Map.of(
                cube -> cube.index("time", 0),
                "no dimension of times",
                cube -> cube.named("../up"),
                "cannot name a file");
        faults.forEach((fault, message) -> assertThat(
                        Cubes.in(folder, Cubes.of(new int[] {0}).map(fault).write(ZarrSink.to(at("bad"))))
                                .run()
                                .failures()
                                .get(0))
                .contains(message));
        assertThat(Cubes.in(
                                folder,
                                Cubes.of(new int[] {0})
                                        .write(ZarrSink.to(at("bad")).chunks(Map.of("latt", 1))))
                        .run()
                        .failures()
                        .get(0))
                .contains("Did you mean lat");
        assertRefused(() -> ZarrSink.to(at("z")).chunks(Map.of("time", 4)).shards(Map.of("time", 6)), "no multiple");
        assertRefused(() -> NetcdfSink.to(at("n")).compression(10), "0 to 9");
        assertRefused(() -> ZarrSink.to("hdfs://cluster/out"), "cannot be at hdfs://");
    }

    @Test
    void chunksFollowTheSizeTargetAndKeepFloat64() {
        Cubes.in(
                        folder,
                        Cubes.of(new int[] {0})
                                .map(cube -> cube.plus(LabelledArray.of(
                                        "tiny", NdArray.of(new double[] {1e-12}).reshape())))
                                .write(ZarrSink.to(at("z")).chunkBytes(100)))
                .run();
        assertThat(ZarrStore.at(at("z/t2m/t2m")).array().chunkShape()).containsExactly(1, 3, 4);
        assertThat(stored("z", "t2m/t2m").values().get(0, 0, 1)).isEqualTo(1 + 1e-12);
    }

    @Test
    void regionalMeansReachATimeTableInOrder() {
        Cubes.in(folder, Cubes.of(IntStream.range(0, 5).toArray()).write(ZarrSink.to(at("z"))))
                .run();
        for (String file : List.of("t.csv", "t.parquet")) {
            Pipeline pipeline = Cubes.in(
                    folder,
                    TimeSteps.of(ZarrStore.at(at("z")), "t2m")
                            .between("2020-12-31T19", "2021")
                            .stepsPerIndex(3)
                            .filter(new Crop(new Region(50, 60, -10, 30)))
                            .filter(new AreaMean())
                            .write(TimeTableSink.to(at(file))));
            pipeline.run(1);
            pipeline.run();

            double south = Math.cos(Math.toRadians(50));
            double mean = (0.5 * (6 + 0 + 1 + 2) + south * (13 + 7 + 8 + 9 + 10)) / (0.5 * 4 + south * 5);
            TimeTable table = MarketReader.defaults().read(at(file));
            assertThat(table.timestamps().getFirst()).isEqualTo("2020-12-31T19:00:00Z");
            assertThat(table.values("t2m"))
                    .containsExactly(new double[] {100 + mean, 200 + mean, 300 + mean, 400 + mean}, within(1e-9));
        }
    }

    @Test
    void largeChunksAreMovedIntoPlaceOrIntoShards() {
        var source = new GeneratedFields(3, 181, 720);
        for (ZarrSink sink :
                List.of(ZarrSink.to(at("plain")), ZarrSink.to(at("sharded")).shards(Map.of("time", 2)))) {
            Pipeline pipeline = Cubes.in(folder, source.write(sink.chunks(Map.of("lon", 400))));
            pipeline.run(1);
            LabelledArray stored =
                    stored(pipeline.run().outputs().getFirst().getLast().toString(), "u10m");
            for (int hour = 0; hour < 3; hour++) {
                float[] found = stored.index("time", hour).values().toFloats();
                source.read(
                        hour,
                        item -> assertThat(found)
                                .isEqualTo(item.at("variable", "u10m").values().toFloats()));
            }
        }
    }

    @Test
    void aFilterIsKnownByTheValuesOfTheArraysAndTablesThatItUses() throws Exception {
        Function<Object, Map<String, ?>> using =
                value -> ((Filter<Object, Object>) (_, next, _) -> next.accept(value)).settings();
        LabelledArray mean = Cubes.at(0, 1).mean("time");
        assertThat(using.apply(mean))
                .isEqualTo(using.apply(Cubes.at(0, 1).mean("time")))
                .isNotEqualTo(using.apply(Cubes.at(0, 1).max("time")));
        var bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(mean);
        var copy = (LabelledArray) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(copy.at("lat", 50).values().toDoubles())
                .isEqualTo(mean.at("lat", 50).values().toDoubles());

        Table table = Cubes.at(0, 1).toTable();
        Map<String, ?> before = using.apply(table);
        table.doubleColumn("t2m").set(35, -1);
        assertThat(using.apply(table)).isNotEqualTo(before);
    }
}
