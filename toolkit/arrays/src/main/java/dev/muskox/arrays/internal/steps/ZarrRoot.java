package dev.muskox.arrays.internal.steps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;
import java.util.Objects;

/** The store of a Zarr sink. Each variable's group is built aside and then swapped in, so what is on disk is always whole. */
public final class ZarrRoot {
    private static final String DOCUMENT = "zarr.json";
    private static final String ASIDE = "old-";

    private ZarrRoot() {}

    public static void prepare(Path store, Path scratch) throws IOException {
        if (Files.isRegularFile(store) || (names(store).length > 0 && !Files.exists(store.resolve(DOCUMENT)))) {
            throw new MuskoxException(store + " is not a Zarr 3 store, so it cannot be added to.");
        }
        for (String name : names(scratch)) {
            if (name.startsWith(ASIDE)) {
                AtomicFiles.recoverFolder(store.resolve(name.substring(ASIDE.length())), scratch.resolve(name));
                AtomicFiles.deleteTree(scratch.resolve(name));
            }
        }
    }

    private static String[] names(Path folder) {
        return Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
    }

    public static void publish(Collection<StepFolder.Batch> batches, ZarrLayout layout, Path store, Path scratch)
            throws IOException {
        Path draft = scratch.resolve("draft");
        for (StepFolder.Batch batch : batches) {
            String name = batch.grid().name();
            AtomicFiles.deleteTree(draft);
            try {
                open(store, batch.grid(), draft);
                new ZarrStack(batch, layout, store.resolve(name), draft).fill(draft);
                AtomicFiles.replaceFolder(draft, store.resolve(name), scratch.resolve(ASIDE + name));
            } finally {
                AtomicFiles.discard(draft);
            }
        }
        if (!batches.isEmpty()) {
            ZarrStore.at(store).group().consolidate();
        }
    }

    /** Makes the root, or takes away its copy of the groups' metadata, which is about to be outdated. */
    private static void open(Path store, Grid grid, Path draft) throws IOException {
        Path document = store.resolve(DOCUMENT);
        if (Files.exists(document)) {
            if (ZarrStore.at(store).isArray()) {
                throw new MuskoxException(store + " is an array, so variables cannot be added to it.");
            }
            ObjectNode root = Json.read(Files.readAllBytes(document), ObjectNode.class);
            if (root.remove("consolidated_metadata") != null) {
                AtomicFiles.write(document, Json.write(root));
            }
        } else {
            ZarrStore.at(draft).createGroup().putAttributes(grid.title());
            Files.move(draft, Files.exists(store) ? store.toRealPath() : store, StandardCopyOption.ATOMIC_MOVE);
        }
    }
}
