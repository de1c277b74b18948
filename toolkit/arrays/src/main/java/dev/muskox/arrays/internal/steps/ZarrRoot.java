package dev.muskox.arrays.internal.steps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.bucket.Bucket;
import dev.muskox.arrays.internal.metadata.Json;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.FolderDraft;
import dev.muskox.core.internal.files.RemotePath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collection;

/** The store of a Zarr sink. Each variable's group is built aside and then swapped in, so a reader never sees half of one. */
public final class ZarrRoot {
    private static final String DOCUMENT = "zarr.json";

    private ZarrRoot() {}

    public static void prepare(Path store, Path scratch) throws IOException {
        if (Files.isRegularFile(store)
                || (!Bucket.storeAt(store).children("").isEmpty() && !Files.exists(store.resolve(DOCUMENT)))) {
            throw new MuskoxException(store + " is not a Zarr 3 store, so it cannot be added to.");
        }
        FolderDraft.recover(store, scratch);
    }

    public static void publish(Collection<StepFolder.Batch> batches, ZarrLayout layout, Path store, Path scratch)
            throws IOException {
        for (StepFolder.Batch batch : batches) {
            Path group = store.resolve(batch.grid().name());
            try (var draft = new FolderDraft(group, scratch)) {
                open(store, batch.grid(), draft.folder());
                new ZarrStack(batch, layout, group, draft.folder()).fill(draft);
                draft.commit();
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
            if (store instanceof RemotePath) {
                AtomicFiles.move(draft.resolve(DOCUMENT), document);
                AtomicFiles.deleteTree(draft);
            } else {
                Files.move(draft, Files.exists(store) ? store.toRealPath() : store, StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }
}
