package dev.muskox.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * Java's ahead-of-time cache: the linked classes and method profiles of one rehearsal. Java crashes on a damaged one, so a receipt
 * holds the size and time of the cache and of its jars, and any change there makes a new one.
 */
abstract class StartCache {
    private final Jars jars;
    private final Path file;
    private final Path receipt;

    StartCache(Jars jars, String name) {
        this.jars = jars;
        file = jars.installation().state().resolve(name + "-" + Folders.shortKey(Installation.JDK.toString()) + ".aot");
        receipt = file.resolveSibling(file.getFileName() + ".txt");
    }

    /** The files whose classes it holds. */
    abstract List<String> inputs() throws IOException;

    /** Adds what to run to the JVM's first options. */
    abstract Command rehearsal(Command java, Path scratch) throws IOException;

    /** The options that use the cache, which is made first if need be. None if it cannot be had, which only costs time. */
    final List<String> options() throws IOException {
        // The optional modules change the JVM's own modules, for which Java would drop the cache and its default one
        // too.
        if (!jars.modules().isEmpty() || isUsersChoice()) {
            return List.of();
        }
        try {
            if (!isCurrent()) {
                jars.installation().locked("start", this::make);
            }
        } catch (IOException | Failure cannotWrite) {
            return List.of();
        }
        return Files.exists(file) ? List.of("-XX:AOTCache=" + file, "-Xlog:cds*=off,aot*=off") : List.of();
    }

    /** Java refuses to start with the cache beside any of these options. */
    private static boolean isUsersChoice() {
        for (String variable :
                List.of("MUSKOX_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
            String options = Installation.variable(variable, "");
            if (options.contains("-Xshare") || options.contains("-XX:Shared") || options.contains("-XX:AOT")) {
                return true;
            }
        }
        return false;
    }

    private boolean isCurrent() throws IOException {
        return Folders.read(receipt).equals(description());
    }

    private String description() throws IOException {
        var text = new StringBuilder(System.getProperty("java.vm.version") + JavaOptions.ALWAYS);
        List<String> files = inputs();
        files.add(file.toString());
        for (String name : files) {
            var each = new File(name);
            text.append('\n').append(name).append(' ').append(each.length()).append(' ');
            text.append(each.lastModified());
        }
        return text.toString();
    }

    /** A rehearsal that fails gets a receipt too, so that it is not tried at every start. */
    private void make() throws IOException {
        if (isCurrent()) {
            return;
        }
        System.err.println("Preparing a quick start, once for this build...");
        Files.deleteIfExists(file);
        Path scratch = file.resolveSibling("rehearsal");
        Folders.delete(scratch);
        Path draft = Files.createDirectories(scratch).resolve("draft.aot");
        try {
            Command java = JavaOptions.java().with("-XX:AOTCacheOutput=" + draft.getFileName());
            if (rehearsal(java, scratch)
                            .in(scratch)
                            .loggedIn(file.resolveSibling("start.log"))
                            .succeeds()
                    && Files.exists(draft)) {
                // Java leaves it read-only, which Windows could neither flush nor replace.
                draft.toFile().setWritable(true);
                try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                    written.force(true);
                }
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            Folders.delete(scratch);
        }
        Folders.write(receipt, description());
    }
}
