package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.core.Loopback;
import dev.muskox.core.Python;
import dev.muskox.market.AsOf;
import dev.muskox.market.IssuedTable;
import dev.muskox.pipeline.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A store in ARCO's layout, at one degree. */
class Era5Test extends Served {
    @BeforeAll
    static void write() {
        Python.run(folder, """
                import numcodecs, numpy as np, pandas as pd, xarray as xr, zarr
                root = zarr.open_group('arco', zarr_format=2, attributes={'valid_time_start': '2020-05-31', 'valid_time_stop': '2020-06-01', 'valid_time_stop_era5t': '2020-06-02'})
                def add(name, dims, shape, chunks, dtype='f4', **attributes):
                    return root.create_array(name, shape=shape, chunks=chunks, dtype=dtype, fill_value=np.nan if dtype == 'f4' else None,
                                             compressors=numcodecs.Blosc('lz4', 5, 1), attributes={'_ARRAY_DIMENSIONS': dims, **attributes})
                hours, first, random = 1_323_648, int((pd.Timestamp('2020-05-31') - pd.Timestamp('1900')) / pd.Timedelta('1h')), np.random.default_rng(0)
                add('time', ['time'], (hours,), (hours,), 'i8', units='hours since 1900-01-01 00:00:00', calendar='proleptic_gregorian')[:] = np.arange(hours)
                add('latitude', ['latitude'], (181,), (181,))[:] = np.linspace(90, -90, 181)
                add('longitude', ['longitude'], (360,), (360,))[:] = np.arange(360)
                add('level', ['level'], (3,), (3,), 'i8')[:] = [100, 500, 850]
                for name, scale in {'2m_temperature': 300, '100m_u_component_of_wind': 12, '100m_v_component_of_wind': 12, 'surface_solar_radiation_downwards': 3e6, 'total_precipitation': 1e-3}.items():
                    add(name, ['time', 'latitude', 'longitude'], (hours, 181, 360), (1, 181, 360))[first:first + 72] = scale * random.random((72, 181, 360))
                add('geopotential', ['time', 'level', 'latitude', 'longitude'], (hours, 3, 181, 360), (1, 3, 181, 360))[first + 22:first + 46] = random.random((24, 3, 181, 360))
                zarr.consolidate_metadata('arco')

                data = xr.open_zarr('arco', chunks=None).sel(time=slice('2020-05-31', '2020-06-02'), latitude=slice(51, 42), longitude=[*range(355, 360), *range(9)]).astype('f8')
                speed = np.hypot(data['100m_u_component_of_wind'], data['100m_v_component_of_wind'])
                fields = xr.Dataset(dict(t2m=data['2m_temperature'], z500=data.geopotential.sel(level=500, drop=True), wind_speed_100m=speed, wind_power_100m=((speed ** 3 - 27) / 1701).clip(0, 1),
                    ssrd=data.surface_solar_radiation_downwards.shift(time=-1) / 3600, tp=1000 * data.total_precipitation.shift(time=-1), heating_degrees=(288.15 - data['2m_temperature']).clip(0)))
                table = fields.weighted(np.cos(np.radians(data.latitude.astype('f8')))).mean(['latitude', 'longitude']).to_dataframe()
                table['towns'] = (3 * fields.t2m.sel(latitude=49, longitude=2) + fields.t2m.sel(latitude=45, longitude=359)) / 4
                table.add_prefix('era5_')['2020-05-31T22':'2020-06-01T21'].to_csv('france.csv')
                data.total_precipitation.rolling(time=6).sum().sel(time='2020-06-01T03').values.astype('>f4').tofile('tp06')
                """);
    }

    private Era5 france() {
        return Era5.open(served("arco")).region(Region.FRANCE).between("2020-06-01", "2020-06-01");
    }

    @Test
    void aRegionAcrossTheMeridianEqualsXarraysAndIsNotKnownAtGateClosure() {
        IssuedTable table = france().variables("t2m", "z500", "ssrd", "tp")
                .with(
                        WeatherFeature.windSpeed(100),
                        WeatherFeature.windPower(100, PowerCurve.GENERIC),
                        WeatherFeature.heatingDegrees(15),
                        WeatherFeature.variable("t2m")
                                .named("towns")
                                .weightedBy(Sites.at(48.86, 2.35, 3).and(44.84, -0.58, 1)))
                .pool();
        assertEqualsFile(table.toTimeTable(), "france.csv");
        assertThat(AsOf.gateClosure(table).size()).isZero();
        assertThat(table.labels().toString()).contains("reanalysis", "Copernicus");
    }

    @Test
    void tellsTheSizeOfADownloadAndThenKeepsIt() {
        Era5 weather = france().variables("t2m", "u100m", "v100m");
        long before = server.sent.get();
        long estimate = weather.downloadBytes();
        weather.pool();
        assertThat(server.sent.get() - before).isCloseTo(estimate, withinPercentage(10));

        server.requests.clear();
        assertThat(weather.with(WeatherFeature.windSpeed(100)).pool().columns()).hasSize(4);
        assertThat(weather.downloadBytes()).isZero();
        assertThat(server.requests).allMatch(request -> request.path().endsWith(".zarray"));
    }

    @Test
    void aLargeReadIsAnnounced() throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("long")).resolve(".zmetadata"),
                Files.readString(folder.resolve("arco/.zmetadata"))
                        .replace("2020-05-31", "2019-06-01")
                        .replace("\"2020-06-02\"", "\"2021-06-01\""));
        Function<Loopback.Request, Loopback.Reply> files = server.handler;
        server.handler = request -> files.apply(
                request.path().endsWith(".zmetadata")
                        ? request
                        : new Loopback.Request(
                                "GET", request.path().replace("/long/", "/arco/"), request.query(), request.headers()));
        Source<LabelledArray> hours = Era5.open(served("long")).variables("t2m").hours("2019-06-01", "2021-06-01");
        assertThat(hours.notice(IntStream.range(0, hours.size()).toArray()).orElseThrow())
                .containsPattern("about 4\\.\\d GB of era5");
    }

    @Test
    void refusesWhatTheStoreDoesNotHave() {
        assertRefused(() -> france().between("2020-06-01", "2020-06-03").pool(), "to 2020-06-02T23:00", "gfs()");
        assertRefused(() -> Era5.open(served("arco")).variables("t2m").hours("1939", "1940"), "from 2020-05-31");
        assertRefused(() -> france().variables("z501"), "no level of 501 hPa");
        assertRefused(() -> france().variables("t2mm"), "Did you mean t2m");
        assertRefused(() -> Era5.open(served("arco")).region(Region.FRANCE).pool(), "Choose the days");
        assertThat(standardError(() -> france().between("2020-06-01", "2020-06-02")
                        .variables("z500")
                        .pool()))
                .contains("has gaps");
    }

    @Test
    void thePipelineSourceYieldsTimeVariableLatLon() throws IOException {
        Source<LabelledArray> hours = Era5.open(served("arco"))
                .region(Region.FRANCE)
                .variables("t2m", "tp06")
                .hours("2020-06-01T00", "2020-06-01T03");
        List<LabelledArray> items = new ArrayList<>();
        hours.read(3, items::add);
        float[] wanted = new float[140];
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("tp06")))
                .asFloatBuffer()
                .get(wanted);

        assertThat(items.getFirst().dimensions()).containsExactly("time", "variable", "lat", "lon");
        assertThat(items.getFirst().coordinate("lon").numbers()).startsWith(-5).endsWith(8);
        assertThat(items.getFirst().at("variable", "tp06").values().toFloats()).containsExactly(wanted, within(1e-8f));
        assertThat(Cubes.in(cache, hours.write(ZarrSink.to(cache.resolve("out").toString())))
                        .run()
                        .completed())
                .isEqualTo(4);
    }
}
