package dev.muskox.launcher;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A checkout, or a package of jars without the sources.
 *
 * @param state where the build's stamps, Python and the start-up cache go. A package may not be writable, so there it is the user's.
 */
record Installation(Path root, Path state, boolean packaged) {
    static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");
    static final boolean MAC = System.getProperty("os.name").startsWith("Mac");
    static final Path JDK = Path.of(System.getProperty("java.home"));
    static final Path HOME = Path.of(variable("HOME", System.getProperty("user.home")));

    /** Work on files. */
    interface Work {
        void run() throws IOException;
    }

    static Installation at(Path folder) throws IOException {
        Path root = folder.toRealPath();
        return Files.exists(root.resolve("launcher/launcher.jar"))
                ? new Installation(
                        root, dataHome().resolve("muskox", Folders.shortKey(root.toString())), /* packaged= */ true)
                : new Installation(root, root.resolve(".muskox"), /* packaged= */ false);
    }

    static String variable(String name, String otherwise) {
        String value = System.getenv(name);
        return value == null || value.isEmpty() ? otherwise : value;
    }

    static Path dataHome() {
        return Path.of(variable("XDG_DATA_HOME", HOME.resolve(".local", "share").toString()))
                .toAbsolutePath();
    }

    /** The script that users start. */
    Path starter() {
        return (packaged ? root.resolve("bin") : root).resolve(WINDOWS ? "muskox.cmd" : "muskox");
    }

    /** Two launchers that start together must not write into the same folders. A killed one gives its lock up. */
    void locked(String name, Work work) throws IOException {
        try (FileChannel channel = open(name + ".lock");
                FileLock _ = channel.lock()) {
            work.run();
        }
    }

    private FileChannel open(String name) {
        try {
            return FileChannel.open(
                    Files.createDirectories(state).resolve(name), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new Failure("Cannot write in " + state + ", where Muskox keeps its "
                    + (packaged ? "tools. Set XDG_DATA_HOME to another folder." : "build."));
        }
    }
}
