package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muskox.core.Python;
import dev.muskox.market.TimeTable;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Against ecml-tools, on stores that zarr-python 2 writes. */
class TrainingSetTest extends Served {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static JsonNode cases;

    @BeforeAll
    static void write() throws IOException {
        Python.run("ecml", folder, """
                import json, logging, random, numpy as np, zarr
                from ecml_tools.data import MissingDate, open_dataset
                logging.disable()
                numbers, chance = np.random.default_rng(0), random.Random(0)
                def store(name, first, last, hours, variables, points=12, **more):
                    root = zarr.open_group(name + '.zarr', 'w')
                    dates = np.arange(np.datetime64(first, 's'), np.datetime64(last, 's'), 3600 * hours)
                    root.array('data', numbers.random((len(dates), len(variables), 2, points), 'f4'), chunks=(40, None, 1, None), fill_value=np.nan)
                    root['dates'], root['latitudes'], root['longitudes'] = dates, np.repeat([60., 50, 40], points // 3), np.tile(np.arange(points // 3) * 90., 3)
                    for statistic in ('mean', 'stdev', 'minimum', 'maximum'):
                        root[statistic] = numbers.random(len(variables))
                    root.attrs.update({'variables': variables, 'frequency': hours, 'resolution': 'o1', **more})
                    zarr.consolidate_metadata(root.store)
                usual = ['2t', '10u', '10v', 'ssrd', 'tp']
                store('a', '2019-12', '2020-03', 6, usual), store('b', '2020-03', '2021-02', 6, usual), store('late', '2020-04', '2020-05', 6, usual)
                store('extra', '2019-12', '2020-03', 6, ['sst', '10u', 'cape']), store('whole', '2019-12', '2021-02', 3, ['msl', 'tp'])
                store('fine', '2019-12', '2020-03', 6, ['sp'], points=15), store('other', '2019-12', '2020-03', 6, ['sp'], resolution='n2')
                store('holes', '2019-12', '2020-03', 6, ['sp'], missing_dates=['2019-12-01T12:00:00', '2020-01-01T00:00:00'])

                def for_peer(config):
                    '''Its reorder applies the inverse of the order that it documents, so it is asked to select that order.'''
                    if isinstance(config, list): return [for_peer(each) for each in config]
                    if not isinstance(config, dict): return config
                    own = {**config, 'dataset': for_peer(config['dataset'])}
                    if 'set' in own: own['select'] = set(own.pop('set'))
                    order, rename = own.pop('reorder', None), own.pop('rename', {})
                    if order: own = {'dataset': own, 'select': sorted(order, key=order.get) if isinstance(order, dict) else order}
                    return {'dataset': own, 'rename': rename} if rename else own
                def spelt(date):
                    text = str(date)[:chance.choice([4, 7, 10])]
                    return chance.choice([text, text.replace('-', ''), int(text.replace('-', ''))])
                def with_options(config):
                    data, config = open_dataset(for_peer(config), zarr_root='.'), {'dataset': config}
                    names, early, late = chance.sample(data.variables, len(data.variables)), chance.choice(data.dates[:len(data) // 3]), chance.choice(data.dates[len(data) // 2:])
                    kept = names[:chance.randint(1, len(names))]
                    options = [{'start': spelt(early)}, {'end': spelt(late)}, {'frequency': chance.choice([24, '1d', '48h'] if len(data) > 60 and data.frequency < 48 else [int(data.frequency)])}, {'rename': {kept[0]: kept[0] + 'x'}},
                               chance.choice([{'select': kept}, {'set': kept}, {'drop': names[len(kept):]}, {'reorder': names}, {'reorder': dict(zip(names, range(99)))}])]
                    for option in options:
                        config.update(option if chance.random() < 0.5 else {})
                    return config
                bases = ['a', 'holes', ['a', 'b'], ['a', 'extra'], ['extra', 'a', 'holes'], [['a', 'b'], {'dataset': 'whole', 'frequency': 6}], [{'dataset': 'a', 'end': 202001}, {'dataset': ['a', 'b'], 'start': '2020-02'}]]
                def is_missing(data, row):
                    '''Its own list of them is wrong for a part of a set.'''
                    try: return data[row] is None
                    except MissingDate: return True
                cases = []
                for number in range(210):
                    config = with_options(bases[number % 7])
                    config = with_options(config) if number % 3 == 0 and len(open_dataset(for_peer(config), zarr_root='.')) > 30 else config
                    data = open_dataset(for_peer(config), zarr_root='.')
                    missing = [row for row, date in enumerate(data.dates) if str(date)[8:10] == '01' and is_missing(data, row)]
                    rows = [row for row in (0, len(data) // 2, len(data) - 1) if row not in missing]
                    cases.append(dict(config=config, shape=list(data.shape), variables=list(data.variables), dates=[f'{date}Z' for date in data.dates], frequency=int(data.frequency), missing=missing,
                                      statistics={name: list(values) for name, values in data.statistics.items()}, rows={row: data[row].ravel().tolist() for row in rows}))
                json.dump(cases, open('cases.json', 'w'))
                """);
        cases = JSON.readTree(folder.resolve("cases.json").toFile());
    }

    private static TrainingSet open(Object... names) {
        return TrainingSet.open(Map.of("zarr_root", folder.toString(), "dataset", List.of(names)));
    }

    @Test
    void generatedCombinationsOfOptionsEqualThePeers() throws IOException {
        for (JsonNode wanted : cases) {
            // JSON is YAML, and a set is written in braces.
            String yaml = wanted.get("config").toString().replaceAll("\"set\":\\[(.*?)]", "\"select\":{$1}");
            TrainingSet set = open(Files.writeString(folder.resolve("case.yaml"), yaml));
            JsonNode found = JSON.valueToTree(Map.of(
                    "shape",
                    set.shape(),
                    "variables",
                    set.variables(),
                    "dates",
                    set.dates().stream().map(Instant::toString).toList(),
                    "frequency",
                    (int) set.frequency().toHours(),
                    "statistics",
                    set.statistics()));
            found.forEachEntry(
                    (name, value) -> assertThat(value).as(name + " of " + yaml).isEqualTo(wanted.get(name)));
            wanted.get("rows")
                    .forEachEntry((row, values) -> assertThat(
                                    set.row(Integer.parseInt(row)).toDoubles())
                            .as(yaml)
                            .isEqualTo(JSON.convertValue(values, double[].class)));
            // The peer also counts a date as missing where the selection does not need the store that lacks it.
            assertThat(JSON.<JsonNode>valueToTree(set.missing()))
                    .as(yaml)
                    .isEqualTo(
                            set.variables().toString().contains("sp") ? wanted.get("missing") : JSON.createArrayNode());
        }
        assertThat(cases).hasSize(210);
    }

    @Test
    void readsFromAnAddressAndInJava() {
        TrainingSet set = TrainingSet.open(server.url() + "/a.zarr", Map.of("dataset", "b", "zarr_root", server.url()))
                .start(LocalDate.of(2020, 2, 29))
                .end(20200301)
                .select(Set.of("tp", "2t"));
        assertThat(set.shape()).containsExactly(8, 2, 2, 12);
        assertThat(set.indexOf("tp")).isEqualTo(1);
        assertThat(set.latitudes()).startsWith(60).endsWith(40);
        assertThat(StreamSupport.stream(set.spliterator(), false)
                        .flatMapToDouble(row -> DoubleStream.of(row.toDoubles()))
                        .toArray())
                .isEqualTo(set.rows(0, 8).toDoubles());
        assertThat(set.row(-1).toDoubles())
                .isEqualTo(open("b").select("2t", "tp").row(3).toDoubles());
        assertThat(set.toString()).contains("a.zarr, b.zarr", "every 6h", "o1");
    }

    @Test
    void saysHowSetsDiffer() throws IOException {
        assertRefused(() -> open("a", "late"), "a.zarr and late.zarr differ in their dates", "a gap");
        assertRefused(() -> open("b", "a"), "out of order");
        assertRefused(() -> open("b", "late"), "overlap");
        assertRefused(() -> open("a", "whole"), "frequency: 6h and 3h");
        assertRefused(() -> open("a", "fine"), "12 and 15 points");
        assertRefused(() -> open("a", "other"), "o1 and n2");
        assertRefused(() -> open("extra", "b"), "only one has sst, cape, 2t");
        assertRefused(() -> open("holes").row(2), "2019-12-01T12:00", "missing in holes.zarr");
        assertRefused(() -> open("a").frequency("9h"), "no multiple");
        assertRefused(() -> open("a").start(2021), "no dates from 2021");
        assertRefused(() -> open("a").start("20201301"), "not a day");
        assertRefused(() -> open("a").reorder("tp"), "lacks 2t");
        assertRefused(() -> open(Map.of("dataset", "a", "freqency", 12)), "Did you mean frequency");
        assertRefused(() -> open(Files.writeString(folder.resolve("loop.yaml"), "dataset: loop.yaml")), "name itself");
        assertRefused(() -> open(Files.writeString(folder.resolve("loop.yaml"), "&a [*a]")), "aliases");
        assertThat(standardError(() -> open("a", "a"))).contains("replace every variable");
    }

    @Test
    void givesFeaturesWithSumsTurnedIntoRates() {
        TrainingSet set = open("a");
        TimeTable table = set.frequency(12)
                .weather()
                .region(new Region(55, 65, -100, 10))
                .timeZone("UTC")
                .between("2019-12-01", "2019-12-01")
                .variables("t2m", "tp")
                .pool()
                .toTimeTable();
        ToDoubleBiFunction<Integer, Integer> mean = (row, variable) ->
                (set.row(row).get(variable, 0, 0) + set.row(row).get(variable, 0, 3)) / 2;
        assertThat(table.values("ecmwf_t2m")[2]).isCloseTo(mean.applyAsDouble(2, 0), within(1e-6));
        assertThat(table.values("ecmwf_tp")[0])
                .isCloseTo(1000 * (mean.applyAsDouble(1, 4) + mean.applyAsDouble(2, 4)) / 12, within(1e-4));
    }
}
