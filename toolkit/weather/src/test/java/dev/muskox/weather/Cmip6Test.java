package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Python;
import dev.muskox.core.SharedData;
import dev.muskox.market.TimeTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class Cmip6Test extends Served {
    @BeforeAll
    static void write() {
        Python.run(folder, """
                import numpy as np, xarray as xr
                random = np.random.default_rng(0)
                def store(path, name, calendar, values, units):
                    times = xr.date_range('1999-01-01T12', periods=len(values), calendar=calendar, use_cftime=True)
                    data = xr.Dataset({name: (('time', 'lat', 'lon'), values.astype('f4'), {'units': units})}, {'time': times, 'lat': np.arange(-60., 61, 20), 'lon': np.arange(2., 360, 10)})
                    data.chunk(time=300).to_zarr(path, zarr_format=2)
                    return data[name]
                store('old', 'tos', 'noleap', np.zeros((5, 7, 36)), 'degC')
                sea = store('new', 'tos', 'noleap', random.random((800, 7, 36)), 'degC')
                sea.sel(lat=0, lon=271, method='nearest').astype('f8').rolling(time=365).mean().values.astype('>f8').tofile('annual')
                days = np.arange(90.)[:, None, None] * np.ones((7, 36))
                store('tas', 'tas', '360_day', days, 'degC'), store('wind', 'sfcWind', '360_day', days / 10, 'm s-1'), store('sun', 'rsds', '360_day', 50 + days, 'W m-2')
                """);
    }

    private Cmip6 catalogue() throws IOException {
        Files.writeString(folder.resolve("catalogue.csv"), """
                source_id,table_id,variable_id,grid_label,zstore,dcpp_init_year,version
                ESM4,Oday,tos,gr,@/new/,,20190726
                ESM4,Oday,tos,gr,@/old/,,20180701
                CM4,Oday,tos,gr,@/old/,,20180701
                UKESM,day,tas,gn,@/tas/,,20200101
                UKESM,day,sfcWind,gn,@/wind/,,20190101
                UKESM,day,rsds,gn,@/sun/,,20190101
                OTHER,day,uas,gn,/etc,,20100101
                """.replace("@", server.url()));
        return Cmip6.catalogue(server.url() + "/catalogue.csv");
    }

    @Test
    void opensTheNewestVersionAndRollsAsXarrayDoes() throws IOException {
        Cmip6 sea = catalogue().where("table_id", "Oday").where("variable", "tos");
        assertThat(sea.newest().toTable().stringColumn("version").asList()).containsExactly("20190726", "20180701");
        assertThat(standardError(sea::open)).contains("Several data sets", "ESM4");

        double[] wanted = new double[800];
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("annual")))
                .asDoubleBuffer()
                .get(wanted);
        LabelledArray annual = sea.where("source_id", "ESM4")
                .open()
                .nearest("lat", 0)
                .nearest("lon", 271)
                .rollingMean("time", 365);
        assertThat(annual.values().toDoubles()).containsExactly(wanted, within(1e-12));
        assertRefused(() -> sea.where("source_id", "ESM5"), "Did you mean ESM4");
        assertRefused(() -> catalogue().where("source_id", "OTHER").open(), "must give addresses");
    }

    @Test
    void aModelCalendarsDaysBecomeRealOnes() throws IOException {
        TimeTable table = catalogue()
                .where("source_id", "UKESM")
                .weather()
                .region(Region.EUROPE)
                .pool()
                .toTimeTable();
        ToDoubleFunction<String> celsius = day ->
                table.timeZone(ZoneOffset.UTC).between(day, day).resample("1d").values("cmip6_t2m")[0] - 273.15;

        assertThat(table.columns())
                .containsExactly("cmip6_t2m", "cmip6_wind_speed_100m", "cmip6_wind_power_100m", "cmip6_solar_yield");
        assertThat(Stream.of("1999-01-30", "1999-01-31", "1999-02-28", "1999-03-01")
                        .mapToDouble(celsius)
                        .toArray())
                .containsExactly(new double[] {29, 29, 57, 60}, within(1e-4));
        assertThat(table.values("cmip6_wind_speed_100m")[4]).isCloseTo(0.1 * Math.pow(10, 1 / 7.0), within(1e-6));
        assertThat(table.labels().toString()).contains("climate simulation");
    }

    @Test
    void realNetcdfFilesGiveFeaturesToo() throws IOException {
        try (Stream<Path> files = Files.list(SharedData.resolve("zarr/real-xclim"))) {
            LabelledArray tas = ZarrStore.at(
                            files.filter(file -> file.toString().contains("daily_surface_cancities"))
                                    .findFirst()
                                    .orElseThrow())
                    .group()
                    .variable("tas");
            Sites first = Sites.at(
                    tas.coordinate("lat").numbers()[0], tas.coordinate("lon").numbers()[0], 1);
            TimeTable table = FieldWeather.of(tas)
                    .weightedBy(first)
                    .pool()
                    .toTimeTable()
                    .timeZone(ZoneOffset.UTC)
                    .resample("1d");
            assertThat(table.values("weather_t2m"))
                    .containsExactly(tas.index("location", 0).values().toDoubles(), within(1e-4));
        }
    }
}
