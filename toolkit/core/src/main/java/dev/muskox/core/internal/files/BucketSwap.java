package dev.muskox.core.internal.files;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Replaces a folder in a bucket, which cannot rename. The new files are uploaded aside, a journal says what becomes of each,
 * and the server copies them into place. The journal is lines of text: "muskox-swap 1", the folder's name, and then each key
 * after "+" (new), "=" (replaced) or "-" (deleted). Following it twice changes nothing.
 */
final class BucketSwap {
    private static final String HEADER = "muskox-swap 1";
    private static final String JOURNAL = "journal";
    private static final String STAGED = "staged";
    private static final Pattern ZARR_METADATA = Pattern.compile("zarr\\.json|\\.z(array|group|metadata)");

    private BucketSwap() {}

    static Set<String> keys(Path folder) throws IOException {
        try (Stream<Path> files = folder instanceof RemotePath remote
                ? remote.objectsBelow().stream()
                : Files.walk(folder).filter(Files::isRegularFile)) {
            return files.filter(file -> !String.valueOf(file.getFileName()).startsWith(".muskox-"))
                    .map(file -> folder.relativize(file).toString().replace(java.io.File.separatorChar, '/'))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }

    static void commit(Path draft, Set<String> kept, Path target, Path scratch) throws IOException {
        Set<String> old = keys(target);
        Set<String> fresh = keys(draft);
        try (var progress = new Progress("Uploading " + target.getFileName(), fresh.size())) {
            AtomicFiles.forEach(fresh.stream().map(Path::of).toList(), key -> {
                ((RemotePath) scratch.resolve(STAGED).resolve(key)).upload(draft.resolve(key));
                progress.advance(1);
            });
        }
        List<String> journal = new ArrayList<>(List.of(HEADER, String.valueOf(target.getFileName())));
        fresh.forEach(key -> journal.add((old.contains(key) ? "=" : "+") + key));
        old.stream().filter(key -> !fresh.contains(key) && !kept.contains(key)).forEach(key -> journal.add("-" + key));
        AtomicFiles.write(scratch.resolve(JOURNAL), String.join("\n", journal));
        finish(Objects.requireNonNull(target.getParent()), scratch);
    }

    static void finish(Path parent, Path scratch) throws IOException {
        Path staged = scratch.resolve(STAGED);
        if (Files.exists(scratch.resolve(JOURNAL))) {
            List<String> journal = Files.readAllLines(scratch.resolve(JOURNAL));
            if (journal.size() < 2 || !journal.getFirst().equals(HEADER)) {
                throw new MuskoxException(scratch.resolve(JOURNAL)
                        + " is damaged, or from a newer Muskox. Update Muskox, or write to another output.");
            }
            follow(journal.subList(2, journal.size()), staged, parent.resolve(journal.get(1)));
            Files.delete(scratch.resolve(JOURNAL));
        }
        AtomicFiles.deleteTree(staged);
    }

    /** Zarr's metadata is away while chunks change, so that a reader finds no array, and never one that is half old. */
    private static void follow(List<String> lines, Path staged, Path target) throws IOException {
        AtomicFiles.FileWork copy =
                key -> Files.copy(staged.resolve(key), target.resolve(key), StandardCopyOption.REPLACE_EXISTING);
        AtomicFiles.FileWork delete = key -> Files.deleteIfExists(target.resolve(key));
        AtomicFiles.forEach(select(lines, "+", false), copy);
        for (List<Path> level : byDepth(select(lines, "=-", true))) {
            AtomicFiles.forEach(level, delete);
        }
        AtomicFiles.forEach(select(lines, "=", false), copy);
        AtomicFiles.forEach(select(lines, "-", false), delete);
        for (List<Path> level : byDepth(select(lines, "+=", true)).reversed()) {
            AtomicFiles.forEach(level, copy);
        }
    }

    private static List<Path> select(List<String> lines, String marks, boolean metadata) {
        return lines.stream()
                .filter(line -> marks.indexOf(line.charAt(0)) >= 0)
                .map(line -> Path.of(line.substring(1)))
                .filter(key ->
                        ZARR_METADATA.matcher(String.valueOf(key.getFileName())).matches() == metadata)
                .toList();
    }

    private static List<List<Path>> byDepth(List<Path> keys) {
        return List.copyOf(new TreeMap<>(keys.stream().collect(Collectors.groupingBy(Path::getNameCount))).values());
    }
}
