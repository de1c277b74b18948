package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.NdArray;
import dev.muskox.core.Python;
import dev.muskox.core.backends.Backends;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.pipeline.PipelineResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OmolPipelineTest {
    @TempDir
    static Path inputs;

    @TempDir
    Path folder;

    /** File 0 is ASE's, 1 has plain lists as Meta's variant has, and 2 is that in the format of LMDB 1.0. */
    @BeforeAll
    static void writeFiles() {
        Python.run(inputs, """
            import json, os, shutil, zlib, lmdb, numpy as np
            from ase import Atoms
            from ase.calculators.singlepoint import SinglePointCalculator
            from ase.db import connect
            random = np.random.default_rng(1)
            os.mkdir("val"); os.mkdir("bad")
            with connect("val/0.aselmdb") as database:
                for n in [*random.integers(1, 40, 300), 900]:
                    atoms = Atoms(random.integers(1, 84, n), random.normal(3, 4, (n, 3)), cell=[9, 8, 7] if n % 2 else None, pbc=n % 2 == 1)
                    atoms.calc = SinglePointCalculator(atoms, energy=-1e6 + random.normal(), forces=random.gamma(2, 1, (n, 3)), stress=np.arange(6.0))
                    database.write(atoms, spin=1, data={"charge": int(random.integers(-2, 3)), "source": "generated", "mulliken": random.normal(size=n)})
                database.delete([2, 17])
            with lmdb.open("val/0.aselmdb", subdir=False, lock=False) as source:
                records = dict(source.begin().cursor())
            def plain(value):
                return json.loads(zlib.decompress(value), object_hook=lambda o: np.reshape(o["__ndarray__"][2], o["__ndarray__"][0]).tolist() if "__ndarray__" in o else o)
            def pack(value):
                return zlib.compress(json.dumps(value).encode())
            def save(file, records, **options):
                with lmdb.open(file, subdir=False, lock=False, **options) as target, target.begin(write=True) as transaction:
                    for key, value in records.items():
                        transaction.put(key, value)
            lists = {key: pack(plain(value)) for key, value in records.items()}
            save("val/1.aselmdb", lists)
            save("val/2.aselmdb", lists, lib_version=1)
            np.savez("val/metadata.npz", natoms=np.array([3, 4], "i4"), data_ids=np.array(["a", "bc"]), other=np.array([{}]))
            save("bad/0.aselmdb", {**records, b"5": records[b"5"][:-9], b"6": zlib.compress(b"{]"), b"7": pack({**plain(records[b"7"]), "forces": [1]})})
            open("bad/1.aselmdb", "wb").write(open("val/1.aselmdb", "rb").read()[:20000])
            open("bad/2.aselmdb", "w").write("<html>Not found</html>")
            """);
    }

    private Pipeline curate(String input) {
        return Atoms.aseLmdb(inputs.resolve(input).toString())
                .withAtomFields("mulliken")
                .filter(Atoms.atomStatistics(folder + "/stats.parquet"))
                .write(Atoms.atomSink(folder + "/out.zarr").batchSize(70).chunkAtoms(1000))
                .database(folder + "/run.db");
    }

    @Test
    void aResumedRunEqualsAseAndNumpy() {
        assertThat(curate("val").run(0).completed()).isOne();
        PipelineResult result = curate("val").on(Backends.threads()).run();
        assertThat(List.of(
                        result.completed(), result.resumed(), result.warnings().size()))
                .containsExactly(3, 1, 0);
        assertThat(Python.run(folder, """
            import numpy as np, pyarrow.parquet as pq, zarr
            from ase.db import connect
            from scipy import stats
            rows = list(connect("%s/val/0.aselmdb").select()) * 3
            expected = {name: np.concatenate([get(row) for row in rows]) for name, get in {
                "core/atomic_numbers": lambda row: row.numbers, "core/positions": lambda row: row.positions, "core/forces": lambda row: row.forces,
                "core/energy": lambda row: [[row.energy]], "core/charge": lambda row: [[row.data["charge"]]], "custom/mulliken": lambda row: row.data["mulliken"],
                "core/cell": lambda row: [row.cell], "core/pbc": lambda row: [row.pbc], "core/stress": lambda row: [row.toatoms().get_stress(voigt=False)]}.items()}
            root = zarr.open_group("out.zarr")
            for name, values in expected.items():
                np.testing.assert_array_equal(root[name][:], values, name)
            np.testing.assert_array_equal(np.diff(root["meta/atoms_ptr"][:]), [row.natoms for row in rows])
            table = pq.read_table("stats.parquet")
            print(*table.column_names, *dict.fromkeys(map(str, table.schema.types)), root.attrs["num_samples"])
            found = table.to_pandas().set_index(["field_key", "component"])
            for name, component, level in ("core/forces", 2, "node"), ("core/positions", 0, "node"), ("core/energy", -1, "system"), ("custom/mulliken", -1, "node"):
                x = expected[name].reshape(len(expected[name]), -1)[:, component]
                row = found.loc[name.split("/")[1], component]
                assert (row.level, row.n_values, row.welford_n) == (level, len(x), len(x))
                np.testing.assert_allclose(row["mean std var min max abs_mean abs_max skewness kurtosis welford_m4".split()].astype(float),
                    [x.mean(), x.std(), x.var(), x.min(), x.max(), abs(x).mean(), abs(x).max(), stats.skew(x), stats.kurtosis(x), ((x - x.mean()) ** 4).sum()], rtol=1e-7)
                assert abs(row["median"] - np.median(x)) <= 0.001 * abs(np.sort(x)[[(len(x) - 1) // 2, len(x) // 2]]).mean()
            assert found.loc["spin", -1][["mean", "var", "skewness", "kurtosis"]].tolist() == [1, 0, 0, 0]
            """.formatted(inputs)))
                .isEqualTo(
                        "field_key level component n_values n_components mean std var min max median abs_mean abs_max skewness kurtosis"
                                + " welford_n welford_mean welford_m2 welford_m3 welford_m4 welford_abs_sum string int32 int64 double 897\n");
    }

    @Test
    void damagedRecordsAndFilesAreNamedAndTheRestGoOn() {
        PipelineResult result = curate("bad").run();
        assertThat(result.warnings()).hasSize(3);
        assertThat(result.toString())
                .contains(
                        "0.aselmdb, record 5 is left out: it is cut short",
                        "record 6 is left out: it is not valid JSON",
                        "record 7 is left out: forces needs 3 values",
                        "1.aselmdb is damaged, cut short",
                        "2.aselmdb is not an LMDB file");
        assertThat(Atoms.atomStore(folder + "/out.zarr").size()).isEqualTo(296);
    }

    @Test
    void anIndexThatRunsAgainIsThereOnceAndAnotherRunAddsToIt() {
        Function<Batch, Pipeline> copy = batch ->
                batch.asSource(4).write(Atoms.atomSink(folder + "/out.zarr")).database(folder + "/run.db");
        copy.apply(Examples.clusters(10)).run().store().reset(1);
        copy.apply(Examples.clusters(10)).run();
        copy.apply(Examples.clusters(2)).appending().run();
        assertThat(Atoms.atomStore(folder + "/out.zarr").load())
                .extracting(Structure::id)
                .containsExactly(0L, 1L, 2L, 3L, 8L, 9L, 4L, 5L, 6L, 7L, 0L, 1L);
    }

    @Test
    void theMetadataIsRead() {
        Map<String, NdArray> metadata = Atoms.aseLmdb(inputs + "/val").metadata();
        assertThat(metadata).containsOnlyKeys("natoms", "data_ids");
        assertThat(metadata.get("natoms").toLongs()).containsExactly(3, 4);
        assertThat(metadata.get("data_ids").toStrings()).containsExactly("a", "bc");
        assertThat(Atoms.aseLmdb(inputs + "/bad").metadata()).isEmpty();
        assertRefused(() -> Atoms.aseLmdb(inputs.toString()), "has no .aselmdb file");
    }
}
