package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.arrays.ZarrStore;
import dev.muskox.core.Python;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomStoreTest {
    private static final Structure FULL = Examples.ARGON
            .compute(Examples.skewedSalt(1).thermalised(300, 1))
            .withField("tags", new SplittableRandom(1).doubles(16).toArray())
            .withProperty("gap", 1.5)
            .withEdges(3.2)
            .withId(7);

    @TempDir
    Path folder;

    private String store() {
        return folder.resolve("a.zarr").toString();
    }

    static void assertSame(Structure found, Structure expected) {
        assertThat(found.atomicNumbers()).isEqualTo(expected.atomicNumbers());
        assertThat(found.cell()).isEqualTo(expected.cell());
        assertThat(found.id()).isEqualTo(expected.id());
        assertThat(found.fieldNames())
                .containsExactlyInAnyOrderElementsOf(
                        expected.withField("masses", expected.masses()).fieldNames());
        assertThat(found.propertyNames()).isEqualTo(expected.propertyNames());
        assertThat(found.edgeFieldNames()).isEqualTo(expected.edgeFieldNames());
        expected.fieldNames()
                .forEach(name ->
                        assertThat(found.field(name)).as(name).containsExactly(expected.field(name), within(1e-17)));
        expected.propertyNames()
                .forEach(name -> assertThat(found.property(name)).as(name).isEqualTo(expected.property(name)));
        expected.edgeFieldNames()
                .forEach(name -> assertThat(found.edgeField(name)).as(name).isEqualTo(expected.edgeField(name)));
    }

    @Test
    void structuresWithAnyFieldsComeBackInAnyOrder() {
        var random = new SplittableRandom(1);
        List<Structure> written = new ArrayList<>();
        for (int round = 0; round < 12; round++) {
            List<Structure> more = random.ints(random.nextInt(1, 5), 0, 1 + round)
                    .mapToObj(kind ->
                            kind > 5 ? FULL : kind > 2 ? Examples.cluster(kind).withEdges(4) : Examples.cluster(kind))
                    .toList();
            Atoms.atomWriter(store()).chunkAtoms(23).append(more);
            written.addAll(more);
        }
        assertThat(written).contains(FULL);
        AtomStore opened = Atoms.atomStore(store());
        int[] indices = random.ints(60, 0, written.size()).toArray();
        List<Structure> found = opened.getAll(indices);
        IntStream.range(0, 60).forEach(i -> assertSame(found.get(i), written.get(indices[i])));
        assertThat(opened.atoms(3)).isEqualTo(written.get(3).size());
        assertThat(opened.pairs(written.indexOf(FULL)))
                .isEqualTo(Neighbours.of(FULL, 3.2).size());
        assertRefused(() -> opened.get(written.size()), "There is no structure");
    }

    @Test
    void whatIsRefusedChangesNothing() throws IOException {
        AtomWriter writer = Atoms.atomWriter(store()).capacity(2);
        writer.accept(FULL);
        assertRefused(() -> writer.append(Batch.of(FULL, FULL)), "capacity of 2");
        assertRefused(() -> writer.accept(FULL.withProperty("gap", 1, 2)), "gap has 2 values");
        assertRefused(() -> writer.accept(FULL.withProperty("../up", 1)), "cannot be an array");
        assertThat(Atoms.atomStore(store()).size()).isOne();
        Files.writeString(folder.resolve("notes.txt"), "mine");
        assertRefused(() -> Atoms.atomWriter(folder.toString()).accept(FULL), "is not a store of structures");
        ZarrStore.at(store()).group().putAttributes(Map.of("muskox_version", 2));
        assertRefused(() -> Atoms.atomStore(store()), "later Muskox");
    }

    @Test
    void anAppendThatDidNotFinishIsUnseenAndThenReplaced() throws IOException {
        Atoms.atomWriter(store()).accept(Examples.cluster(1));
        Atoms.atomWriter(store()).append(List.of(FULL, FULL));
        // As a kill just before the last write leaves it.
        ZarrStore.at(store()).group().putAttributes(Map.of("num_samples", 1));
        assertThat(Atoms.atomStore(store()).size()).isOne();
        Atoms.atomWriter(store()).accept(Examples.cluster(2));
        assertSame(Atoms.atomStore(store()).get(1), Examples.cluster(2));
        assertThat(ZarrStore.at(store()).group().array("core/forces").shape()).containsExactly(9 + 14, 3);
    }

    @Test
    void theLoaderGivesEachStructureOnceAndLoadsAhead() throws InterruptedException {
        Atoms.nve(Examples.ARGON, 5)
                .steps(25)
                .hook(Hooks.snapshot(Atoms.atomWriter(store())).every(5))
                .run(Examples.clusters(2));
        AtomStore frames = Atoms.atomStore(store());
        Function<Loader, List<Double>> energies = loader -> StreamSupport.stream(loader.spliterator(), false)
                .flatMap(batch -> DoubleStream.of(batch.energies()).boxed())
                .toList();
        assertThat(frames.batches(4)).extracting(Batch::size).containsExactly(4, 4, 2);
        assertThat(energies.apply(frames.batches(3).shuffled(1)))
                .isEqualTo(energies.apply(frames.batches(4).shuffled(1).prefetch(0)))
                .isNotEqualTo(energies.apply(frames.batches(3)))
                .containsExactlyInAnyOrderElementsOf(
                        DoubleStream.of(frames.load().energies()).boxed().toList());

        record Watched(int size, Semaphore loaded) implements Dataset {
            @Override
            public Structure get(int index) {
                loaded.release();
                return Examples.cluster(0).withField("masses", 1, 1, 1, 5 - index);
            }
        }
        var watched = new Watched(9, new Semaphore(0));
        watched.batches(1).prefetch(3).iterator().next();
        assertThat(watched.loaded().tryAcquire(4, 30, TimeUnit.SECONDS)).isTrue();
        assertThat(watched.loaded().availablePermits()).isZero();
        assertRefused(() -> watched.batches(2).forEach(Batch::size), "has 0.0 in its masses");
    }

    @Test
    void zarrPythonReadsOursAndWeReadItsStore() {
        Atoms.atomWriter(store()).append(List.of(Examples.cluster(0), FULL));
        double[] seen = Python.numbers(folder, """
            import numpy as np, zarr
            root = zarr.open_group("a.zarr")
            assert root.attrs["num_samples"] == 2 and root.attrs["fields"]["custom"] == {"tags": "atom", "gap": "system", "system_id": "system"}
            assert root["meta/atoms_ptr"][:].tolist() == [0, 4, 12] and root["meta/atoms_mask"][:].tolist() == [True] * 12
            assert [root["core"][name].shape for name in ("cell", "pbc", "energy", "stress", "charges")] == [(2, 3, 3), (2, 3), (2, 1), (2, 3, 3), (12,)]
            assert (root["core/atomic_numbers"].dtype, root["core/pbc"].dtype) == (np.int64, bool)
            print((root["core/atomic_masses"][4:][:, None] * root["core/velocities"][4:] ** 2).sum() / 2, root["core/neighbor_list"][:].min())

            theirs = zarr.open_group("b.zarr", attributes={"num_samples": 3, "fields": {"core": {"atomic_numbers": "atom", "positions": "atom"}, "custom": {"score": "system"}}})
            for name, values in {"meta/atoms_ptr": [0, 1, 3, 4], "meta/edges_ptr": [0] * 4, "meta/samples_mask": [True, False, True], "meta/atoms_mask": [True, False, False, True],
                    "meta/edges_mask": np.ones(0, bool), "core/atomic_numbers": [1, 0, 0, 8], "core/positions": np.arange(12, dtype="f4").reshape(4, 3), "custom/score": [5, 0, 6]}.items():
                theirs.create_array(name, data=np.asarray(values))
            """);
        assertThat(seen).containsExactly(new double[] {FULL.kineticEnergy(), 4}, within(1e-12));
        Atoms.atomWriter(folder + "/b.zarr").accept(Structure.of("C", 1, 2, 3).withProperty("score", 7));
        Batch theirs = Atoms.atomStore(folder + "/b.zarr").load();
        assertThat(theirs.field("positions")).containsExactly(0, 1, 2, 9, 10, 11, 1, 2, 3);
        assertThat(theirs.property("score")).containsExactly(5, 6, 7);
    }

    @Test
    void nvalchemiReadsOursAndWeReadWhatItWrites() {
        Atoms.atomWriter(store()).append(List.of(FULL, FULL.withId(8), FULL.withId(9)));
        double[] seen = Stream.of(Python.run("nvalchemi", folder, """
            from nvalchemi.data.datapipes import AtomicDataZarrReader, AtomicDataZarrWriter, DataLoader, Dataset
            dataset = Dataset(AtomicDataZarrReader("a.zarr"), device="cpu", num_workers=1)
            batch = next(iter(DataLoader(dataset, batch_size=3)))
            writer = AtomicDataZarrWriter("b.zarr")
            writer.write(batch)
            writer.delete([1])
            print("\\n", batch.num_graphs, float(batch.energy[2]), int(dataset[2][0].neighbor_list.max()))
            """)
                        .lines()
                        .toList()
                        .getLast()
                        .strip()
                        .split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(seen).containsExactly(3, FULL.energy(), 7);
        AtomStore theirs = Atoms.atomStore(folder + "/b.zarr");
        assertThat(theirs.size()).isEqualTo(2);
        assertSame(theirs.get(1), FULL.withId(9).withField("categories", new double[8]));
    }
}
