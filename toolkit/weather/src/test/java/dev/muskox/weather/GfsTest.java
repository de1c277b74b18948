package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Python;
import dev.muskox.core.SharedData;
import dev.muskox.market.AsOf;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** dynamical.org's grid, shards and codecs, with values around Germany and France only, in Zarr and in Icechunk. */
class GfsTest extends Served {
    @BeforeAll
    static void write() {
        Python.runIcechunk(folder, """
                import asyncio, datetime, json, pathlib, icechunk as ic, numpy as np, zarr
                from zarr.core.buffer import cpu
                root = zarr.open_group('gfs', zarr_format=3)
                runs = int(datetime.datetime(2023, 10, 27, tzinfo=datetime.UTC).timestamp()) + 21600 * np.arange(7)
                leads, lat, lon = np.r_[0:121, 123:385:3], np.linspace(90, -90, 721), np.arange(-180, 180, 0.25)
                for name, values, units in (('init_time', runs, 'seconds since 1970-01-01'), ('lead_time', 3600. * leads, 'seconds'), ('latitude', lat, ''), ('longitude', lon, '')):
                    root.create_array(name, data=values, dimension_names=[name], attributes={'units': units})
                rows, columns = np.flatnonzero((lat >= 42) & (lat <= 51)), np.flatnonzero((lon >= -5) & (lon <= 8))
                weights = np.cos(np.radians(lat[rows]))[:, None] * np.ones(len(columns))
                random, lines = np.random.default_rng(0), {}
                for name, short, top, scale, offset in (('temperature_2m', 't2m', 30, 1, 273.15), ('downward_short_wave_radiation_flux_surface', 'ssrd', 800, 1, 0),
                                                        ('total_cloud_cover_atmosphere', 'tcc', 100, 0.01, 0), ('precipitation_surface', 'tp', 1e-3, 3600, 0)):
                    array = root.create_array(name, shape=(7, 209, 721, 1440), chunks=(1, 105, 121, 121), shards=(1, 210, 726, 726), dtype='f4', fill_value=np.nan,
                        compressors=zarr.codecs.BloscCodec(cname='zstd', clevel=3, shuffle='shuffle'), dimension_names=['init_time', 'lead_time', 'latitude', 'longitude'],
                        attributes={'units': 'degree_Celsius' if short == 't2m' else '', '_FillValue': 'AAAAAAAA+H8='})
                    # The 00 UTC run of the second day stops short, and its 06 UTC run comes too late.
                    for run, length, hours in ((0, 60, range(22, 46)), (3, 60, range(28, 53)), (4, 30, ()), (5, 60, ())):
                        hourly = top * random.random((60, len(rows), len(columns)))
                        stored = hourly if short == 't2m' else np.stack([hourly[lead - 1 if short == 'tp' else (lead - 1) // 6 * 6:lead].mean(0) if lead else np.nan * hourly[0] for lead in range(60)])
                        array[run, :length, rows[0]:rows[-1] + 1, columns[0]:columns[-1] + 1] = stored[:length]
                        for lead in hours:
                            lines.setdefault(int(runs[run]) + 3600 * lead, []).append(np.average(hourly[lead], weights=weights) * scale + offset)
                    if short == 't2m':
                        array[0, :60, 300:400, :300] = random.random((60, 100, 300))
                pathlib.Path('france.csv').write_text('timestamp,gfs_t2m,gfs_ssrd,gfs_tcc,gfs_tp\\n' + ''.join(
                    f"{datetime.datetime.fromtimestamp(time, datetime.UTC).isoformat()},{','.join(map(str, values))}\\n" for time, values in sorted(lines.items())))

                ic.set_logs_filter('error')
                session = ic.Repository.create(ic.local_filesystem_storage('ice')).writable_session('main')
                async def copy():
                    for file in sorted(pathlib.Path('gfs').rglob('*'), key=lambda path: len(path.parts)):
                        if file.is_file():
                            await session.store.set(str(file.relative_to('gfs')), cpu.Buffer.from_bytes(file.read_bytes()))
                asyncio.run(copy()), session.commit('runs'), zarr.consolidate_metadata('gfs')
                pathlib.Path('noaa-gfs-forecast').mkdir()
                json.dump({'links': [{'rel': 'child', 'href': 'other.json'}, {'rel': 'child', 'href': './noaa-gfs-forecast/collection.json'}]}, open('catalog.json', 'w'))
                json.dump({'id': 'noaa-gfs-forecast', 'assets': {'icechunk-https': {'href': '../ice/'}}}, open('noaa-gfs-forecast/collection.json', 'w'))
                """);
    }

    private static Gfs france(Gfs gfs) {
        return gfs.region(Region.FRANCE).between("2023-10-28", "2023-10-29").variables("t2m", "ssrd", "tcc", "tp");
    }

    @Test
    void aWeekGoesOnInThreeHourlySteps() {
        Python.runIcechunk(folder, """
                import numpy as np, zarr
                root = zarr.open_group('week', zarr_format=3)
                leads = np.r_[0:121, 123:385:3]
                for name, values, units in (('init_time', np.array([1717200000]), 'seconds since 1970-01-01'), ('lead_time', 3600. * leads, 'seconds'), ('latitude', np.array([51., 50]), ''), ('longitude', np.array([9., 10]), '')):
                    root.create_array(name, data=values, dimension_names=[name], attributes={'units': units})
                # Both are the lead's hour: the temperature at that time, and the radiation in the hour after it.
                means = [np.arange((lead - 1) // 6 * 6, lead).mean() if lead else np.nan for lead in leads]
                for name, values in (('temperature_2m', leads), ('downward_short_wave_radiation_flux_surface', means)):
                    root.create_array(name, data=np.array(values, 'f4')[None, :, None, None] * np.ones((2, 2), 'f4'), dimension_names=['init_time', 'lead_time', 'latitude', 'longitude'])
                """);
        TimeTable week = Gfs.open(served("week"))
                .horizon(7)
                .region(Region.GERMANY)
                .between("2024-06-02", "2024-06-02")
                .variables("t2m", "ssrd")
                .pool()
                .shortestLead();
        assertThat(week.values("gfs_t2m"))
                .containsExactly(IntStream.range(22, 190).asDoubleStream().toArray(), within(1e-3));
        assertThat(week.values("gfs_ssrd"))
                .containsExactly(
                        IntStream.range(22, 190)
                                .mapToDouble(lead -> lead < 120 ? lead : lead - lead % 3 + 1)
                                .toArray(),
                        within(1e-3));
    }

    @Test
    void eachDayHasTheLastWholeRunBeforeItsGateClosureInOurUnits() {
        for (Gfs gfs : List.of(Gfs.open(served("gfs")), Gfs.inCatalogue(server.url() + "/catalog.json"))) {
            assertThat(standardError(() -> {
                        TimeTable known = AsOf.gateClosure(france(gfs).pool());
                        assertThat(known.size()).isEqualTo(24 + 25);
                        assertEqualsFile(known, "france.csv");
                    }))
                    .contains("gives an earlier one", "2023-10-28T22:00");
        }
    }

    @Test
    void aQuickerArrivalTakesALaterRun() {
        Series leads = france(Gfs.open(served("gfs")))
                .between("2023-10-29", "2023-10-29")
                .arrivesAfter("210min")
                .pool()
                .leadHours();
        assertThat(leads.value(0)).isEqualTo(16 - 3.5);
        assertRefused(
                () -> france(Gfs.open(served("gfs")))
                        .between("2023-10-27", "2023-10-27")
                        .pool(),
                "no run that had arrived");
    }

    @Test
    void readsOnlyTheInnerChunksThatItNeeds() throws IOException {
        for (String store : List.of("gfs", "ice")) {
            Gfs gfs = Gfs.open(served(store))
                    .region(new Region(45, 50, -4, 0))
                    .between("2023-10-28", "2023-10-28")
                    .variables("t2m");
            long before = server.sent.get();
            server.requests.clear();
            gfs.pool();
            assertThat(server.requests.stream()
                            .filter(request -> !request.path().contains("manifests")))
                    .as("the index and one chunk")
                    .hasSize(2);
            assertThat(server.sent.get() - before)
                    .isLessThan(Files.size(folder.resolve("gfs/temperature_2m/c/0/0/0/0")) / 10);
        }
    }

    @Test
    void knowsTheVariablesOfThePublishersTemplate() {
        Gfs template = Gfs.open(ZarrStore.at(SharedData.resolve("zarr/gfs-template/latest.zarr")));
        assertThat(template.archive().variables()).hasSize(15).contains("t2m", "u100m", "v80m", "ssrd", "tcc");
        assertRefused(
                () -> template.region(Region.GERMANY)
                        .between("2021-05-02", "2021-05-02")
                        .pool(),
                "has no values");
    }
}
