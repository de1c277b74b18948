package dev.muskox.arrays;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.types.DataType;
import dev.muskox.core.Python;
import dev.muskox.core.SharedData;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each expression beside its xarray twin, on the same file. */
class LabelledArrayTest {
    private static final Map<String, UnaryOperator<LabelledArray>> ANY_FIELD = Map.ofEntries(
            Map.entry(
                    "a.isel(time=slice(2, 9, 3))",
                    a -> a.index("time", Slice.range(2, 9).step(3))),
            Map.entry("a.mean('time')", a -> a.mean("time")),
            Map.entry("a.sum('time')", a -> a.sum("time")),
            Map.entry("a.std('time')", a -> a.std("time")),
            Map.entry("a.max(a.dims[-1])", a -> a.max(a.dimensions().getLast())),
            Map.entry("a.min()", LabelledArray::min),
            Map.entry(
                    "(a - a.mean('time')).isel(time=-1) / 2",
                    a -> a.minus(a.mean("time")).index("time", -1).dividedBy(2)),
            Map.entry(
                    "np.sqrt(a * a + 1).mean()",
                    a -> a.times(a).plus(1).map(Math::sqrt).mean()),
            Map.entry(
                    "a.rolling(time=3).mean().isel(time=slice(0, 7))",
                    a -> a.rollingMean("time", 3).index("time", Slice.range(0, 7))));

    @TempDir
    static Path folder;

    @BeforeAll
    static void write() {
        Python.run(folder, """
                import numpy as np, xarray as xr
                values = np.random.default_rng(1).normal(280, 9, (800, 6, 5))
                values[::17, 2] = values[:, 0, 0] = np.nan
                for calendar in ["standard", "noleap", "360_day"]:
                    time = xr.date_range("1999-01-01", periods=800, calendar=calendar)
                    data = xr.Dataset({"t": (("time", "lat", "lon"), values, {"units": "K"})}, {"time": time, "lat": np.arange(55, 49, -1.0), "lon": np.arange(5) / 10})
                    packed = {"dtype": "i2", "scale_factor": 0.01, "add_offset": 280.0, "_FillValue": -32767}
                    for version in (2, 3):
                        data.to_zarr(f"{calendar}{version}.zarr", zarr_format=version, encoding={"t": {**packed, "chunks": (90, 4, 5)}})
                    data.to_netcdf(f"{calendar}3.nc", format="NETCDF3_64BIT", unlimited_dims=["time"], encoding={"t": packed})
                    data.to_netcdf(f"{calendar}4.nc", encoding={"t": {**packed, "zlib": True, "chunksizes": (90, 4, 5)}})
                """);
    }

    private static void matchesXarray(Path file, String variable, Map<String, UnaryOperator<LabelledArray>> more) {
        Map<String, UnaryOperator<LabelledArray>> cases = new TreeMap<>(ANY_FIELD);
        cases.putAll(more);
        Iterator<String> lines = Python.run(file.getParent(), """
                import numpy as np, xarray as xr
                name = "%s"
                a = xr.open_dataset(name, engine="zarr" if name.endswith("zarr") else None)["%s"].astype(float).load()
                for result in [%s]:
                    print(list(result.shape), *result.values.ravel(), sep=";")
                """.formatted(
                                file.getFileName(), variable, String.join(", ", cases.keySet())))
                .lines()
                .iterator();
        LabelledArray array = ZarrStore.at(file).group().variable(variable);
        cases.forEach((python, ours) -> {
            String[] expected = lines.next().replace("nan", "NaN").split(";");
            NdArray values = ours.apply(array).values();
            assertThat(Arrays.toString(values.shape())).as(python).isEqualTo(expected[0]);
            assertThat(values.toDoubles())
                    .as(python)
                    .containsExactly(
                            Stream.of(expected)
                                    .skip(1)
                                    .mapToDouble(Double::parseDouble)
                                    .toArray(),
                            within(1e-6));
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"standard2.zarr", "standard3.zarr", "standard4.nc", "noleap3.nc", "noleap2.zarr", "360_day4.nc"})
    void generatedFiles(String file) {
        matchesXarray(
                folder.resolve(file),
                "t",
                Map.of(
                        "a.sel(time='2000-02')", a -> a.at("time", "2000-02"),
                        "a.sel(time=slice('1999-12-25', '2000-03')).mean(['lat', 'lon'])",
                                a -> a.between("time", "1999-12-25", "2000-03").mean("lat", "lon"),
                        "a.sel(lat=slice(53, 51), lon=0.3)",
                                a -> a.between("lat", 51, 53).at("lon", 0.3),
                        "a.sel(lat=52.4, method='nearest')", a -> a.nearest("lat", 52.4)));
    }

    @ParameterizedTest
    @CsvSource({
        "real-bcsd/bcsd.zarr,pr,1999",
        "real-bcsd/bcsd_obs_1999.nc,tas,1999",
        "real-xclim/daily_surface_cancities_1990-1993.nc,tas,1992-02",
        "real-xclim/tas.sresb1.giss_model_e_r.run1.atm.da.nc,tas,2048-02",
        "real-xclim/tas_Amon_HadGEM2-ES_rcp85_r1i1p1_200512-203011.nc,tas,2010"
    })
    void realFiles(String file, String variable, String period) {
        matchesXarray(
                SharedData.resolve("zarr/" + file),
                variable,
                Map.of("a.sel(time='" + period + "')", a -> a.at("time", period)));
    }

    @Test
    void makesATable() {
        tech.tablesaw.api.Table table = field("standard2.zarr")
                .between("time", "2000-01-01", "2000-01-02")
                .at("lat", 52)
                .toTable();
        assertThat(table.columnNames()).contains("time", "lon", "t");
        assertThat(table.rowCount()).isEqualTo(10);
        assertThat(table.doubleColumn("t").get(6))
                .isEqualTo(field("standard2.zarr")
                        .at("time", "2000-01-02")
                        .at("lat", 52)
                        .at("lon", 0.1)
                        .value());
    }

    @Test
    void aFieldLargerThanMemoryReduces() {
        ZarrGroup group = ZarrStore.inMemory().createGroup();
        group.createArray(
                        "a",
                        ArraySpec.of(DataType.INT8, 300, 1000, 1000)
                                .chunks(1, 1000, 1000)
                                .dimensions("time", "y", "x")
                                .fill(2))
                .fill(5, Slice.at(0));
        assertRefused(() -> group.variable("a").values(), "2 GB");
        assertThat(group.variable("a").mean().value()).isCloseTo(2.01, within(1e-9));
    }

    @Test
    void saysWhatIsNotThere() {
        assertRefused(() -> field("noleap2.zarr").at("time", "2000-02-29"), "2000-02-29");
        assertRefused(() -> field("noleap2.zarr").at("lat", 52.4), "nearest");
        assertRefused(() -> field("noleap2.zarr").mean("tim"), "time");
        assertThat(field("360_day3.zarr").coordinate("time").texts().get(59)).startsWith("1999-02-30");
    }

    private static LabelledArray field(String file) {
        return ZarrStore.at(folder.resolve(file)).group().variable("t");
    }
}
