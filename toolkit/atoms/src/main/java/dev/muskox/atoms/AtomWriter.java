package dev.muskox.atoms;

import dev.muskox.atoms.internal.store.Appending;
import dev.muskox.atoms.internal.store.StoreLayout;
import dev.muskox.atoms.internal.store.StoreRows;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Appends structures to a Zarr store in nvalchemi's layout. Each append is whole in the store when it returns, so there is
 * nothing to close, and a killed run leaves every finished frame. Texts are not stored.
 *
 * {@snippet :
 * dynamics.hook(Hooks.snapshot(atomWriter("argon.zarr").capacity(10_000)).every(10));
 * }
 */
public final class AtomWriter implements Consumer<Structure> {
    private final Path folder;
    private final long capacity;
    private final boolean single;
    private final int chunkRows;

    private AtomWriter(Path folder, long capacity, boolean single, int chunkRows) {
        this.folder = folder;
        this.capacity = capacity;
        this.single = single;
        this.chunkRows = chunkRows;
    }

    /** In float64, and in chunks of 8,192 atoms. */
    public static AtomWriter to(String folder) {
        return new AtomWriter(UserPaths.output(folder), Integer.MAX_VALUE - 1, false, 8192);
    }

    /** The most structures that the store may have. An append that would pass it is refused whole. */
    public AtomWriter capacity(int structures) {
        return new AtomWriter(folder, Units.atLeastOne(structures, "capacity"), single, chunkRows);
    }

    /** For the arrays that it makes. Total energies of thousands of eV then keep about a meV. */
    public AtomWriter inFloat32() {
        return new AtomWriter(folder, capacity, true, chunkRows);
    }

    /** For the arrays that it makes. Small chunks suit single frames and random access. */
    public AtomWriter chunkAtoms(int count) {
        return new AtomWriter(folder, capacity, single, Units.atLeastOne(count, "number of atoms in a chunk"));
    }

    @Override
    public void accept(Structure structure) {
        append(List.of(structure));
    }

    /** All or none. */
    public synchronized void append(List<Structure> structures) {
        if (structures.isEmpty()) {
            return;
        }
        StoreRows rows = StoreRows.of(structures);
        try (Lock _ = Lock.tryTake(Lock.folderBeside(folder))
                .orElseThrow(() -> new MuskoxException(
                        "Another run is writing " + folder + ". Wait for it, or choose another store."))) {
            var appending = new Appending(folder, single, chunkRows);
            if (appending.end(StoreLayout.Level.SYSTEM) + structures.size() > capacity) {
                throw new MuskoxException(folder + " would pass its capacity of " + Text.count(capacity, "structure")
                        + ". Raise it, or take fewer snapshots.");
            }
            appending.add(rows);
            appending.commit(Map.of());
        } catch (IOException e) {
            throw UserPaths.failure("write", folder, e);
        }
    }

    public void append(Batch batch) {
        append(batch.structures());
    }

    @Override
    public String toString() {
        return "Writer of structures to " + folder.getFileName();
    }
}
