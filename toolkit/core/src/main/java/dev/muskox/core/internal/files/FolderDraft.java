package dev.muskox.core.internal.files;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A folder's next version, which is built on a disk and then takes the old one's place. If the process dies in between,
 * {@link #recover} leaves the old version or the new one. {@code scratch} lies on the target's disk, or in its bucket.
 */
public final class FolderDraft implements AutoCloseable {
    private static final String ASIDE = "old-";

    private final Path target;
    private final Path scratch;
    private final Path folder;
    private final Set<String> inBucket;
    private final Set<String> kept = ConcurrentHashMap.newKeySet();

    public FolderDraft(Path target, Path scratch) throws IOException {
        this.target = target;
        this.scratch = scratch;
        recover(Objects.requireNonNull(target.getParent()), scratch);
        folder = AtomicFiles.draftFor(scratch.resolve("draft"));
        AtomicFiles.deleteTree(folder);
        inBucket = target instanceof RemotePath ? BucketSwap.keys(target) : Set.of();
    }

    /** It does not exist yet. */
    public Path folder() {
        return folder;
    }

    /** Carries a file of the old version over without copying it. False if there is none. */
    public boolean keep(String key) {
        if (target instanceof RemotePath) {
            return inBucket.contains(key) && kept.add(key);
        }
        return link(target.resolve(key), key);
    }

    /** Takes a file on the same disk in, as a hard link where the disk has those. False if there is no such file. */
    public boolean link(Path file, String key) {
        if (!Files.exists(file)) {
            return false;
        }
        Path link = folder.resolve(key);
        try {
            Files.createDirectories(Objects.requireNonNull(link.getParent()));
            try {
                Files.createLink(link, file);
            } catch (FileSystemException | UnsupportedOperationException noLinksHere) {
                Files.copy(file, link);
            }
            return true;
        } catch (IOException e) {
            throw UserPaths.failure("write", link, e);
        }
    }

    /** The new version is durable when this returns. */
    public void commit() throws IOException {
        if (target instanceof RemotePath) {
            BucketSwap.commit(folder, kept, target, scratch);
            return;
        }
        // No system call swaps folders portably, so the old one first moves aside.
        AtomicFiles.sync(folder);
        Path aside = scratch.resolve(ASIDE + target.getFileName());
        if (Files.exists(target)) {
            Files.move(target, aside, StandardCopyOption.ATOMIC_MOVE);
        }
        Files.move(folder, target, StandardCopyOption.ATOMIC_MOVE);
        AtomicFiles.deleteTree(aside);
    }

    /** Mends what a kill left of a commit to one of the folders in {@code parent}. */
    public static void recover(Path parent, Path scratch) throws IOException {
        if (scratch instanceof RemotePath) {
            BucketSwap.finish(parent, scratch);
            return;
        }
        for (String name : Objects.requireNonNullElse(scratch.toFile().list(), new String[0])) {
            if (name.startsWith(ASIDE)) {
                Path target = parent.resolve(name.substring(ASIDE.length()));
                if (!Files.exists(target)) {
                    Files.move(scratch.resolve(name), target, StandardCopyOption.ATOMIC_MOVE);
                }
                AtomicFiles.deleteTree(scratch.resolve(name));
            }
        }
    }

    @Override
    public void close() {
        AtomicFiles.discard(folder);
    }
}
