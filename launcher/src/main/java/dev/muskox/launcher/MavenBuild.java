package dev.muskox.launcher;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Builds the toolkit, with the system's Maven or with a private copy. */
final class MavenBuild {
    private static final String VERSION = "3.9.16";
    private static final String SHA_512 =
            "831a8591fe20c8243b1dbe7d71e3244f31d1665b0804b2e825e38cbbe5ce0cafb8338851f90780735568773e0a6cd07bbec107cda0b896b008b861075358b6f6";
    private static final int PATIENCE_MILLIS = 60_000;
    private static final String NAME = "apache-maven-" + VERSION;
    /** A build ends too soon for the optimising compiler to pay for itself. */
    private static final String JVM_OPTIONS =
            "--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow -XX:TieredStopAtLevel=1 ";

    private final Installation installation;
    private final Jars jars;
    /** It has the time at which the build began, so an edit during the build counts as newer. Its lines are the root and the modules. */
    private final Path stamp;

    MavenBuild(Jars jars) {
        this.jars = jars;
        installation = jars.installation();
        stamp = installation.state().resolve("built");
    }

    void ifStale() throws IOException {
        if (installation.packaged() || isCurrent()) {
            return;
        }
        installation.locked("build", () -> {
            if (isCurrent()) {
                return;
            }
            Path log = installation.state().resolve("build.log");
            Command build = maven("--quiet", "-DskipTests", "package").loggedIn(log);
            System.err.println("Building Muskox (a first build downloads about 270 MB"
                    + (jars.modules().isEmpty() ? "" : ", and more for " + String.join(" ", jars.modules())) + ")...");
            if (!stamped(build, Command::succeeds)) {
                List<String> lines = Folders.read(log).lines().toList();
                lines.stream().skip(Math.max(0, lines.size() - 30)).forEach(System.err::println);
                throw new Failure("The build failed. Its whole log is in " + log + ".");
            }
        });
    }

    /** Runs a Maven command that leaves a whole build. */
    void run(Command build, Predicate<Command> way, String failure) throws IOException {
        installation.locked("build", () -> {
            if (!stamped(build, way)) {
                throw new Failure(failure);
            }
        });
    }

    private boolean stamped(Command build, Predicate<Command> way) throws IOException {
        Files.deleteIfExists(stamp);
        Path draft = Files.writeString(
                stamp.resolveSibling("building"), installation.root() + "\n" + String.join("\n", jars.modules()));
        if (!way.test(build)) {
            return false;
        }
        Files.move(draft, stamp, StandardCopyOption.ATOMIC_MOVE);
        return true;
    }

    private boolean isCurrent() throws IOException {
        List<String> lines = List.of(Folders.read(stamp).split("\n", -1));
        long began = stamp.toFile().lastModified();
        boolean current = lines.getFirst().equals(installation.root().toString())
                && lines.containsAll(jars.modules())
                && jars.exist("cli")
                && !Folders.changedAfter(installation.root().resolve("pom.xml").toFile(), began);
        for (String module : jars.modules()) {
            current &= jars.exist(module);
        }
        for (Path module : Folders.list(installation.root().resolve("toolkit"), "", "")) {
            current = current
                    && !Folders.changedAfter(module.resolve("pom.xml").toFile(), began)
                    && !Folders.changedAfter(module.resolve("src/main").toFile(), began);
        }
        return current;
    }

    Command maven(Object... arguments) throws IOException {
        return new Command(program(), "--batch-mode", "--no-transfer-progress")
                .with(jars.modules().stream().map("-P"::concat).toList())
                .with(arguments)
                .set("MAVEN_OPTS", JVM_OPTIONS + Installation.variable("MAVEN_OPTS", ""))
                .in(installation.root());
    }

    private Path program() throws IOException {
        Optional<Path> systems = Command.onPath("mvn");
        if (systems.isPresent()) {
            return systems.get();
        }
        Path own = installation.state().resolve(NAME);
        installation.locked("maven", () -> {
            if (!Files.isDirectory(own)) {
                download(own);
            }
        });
        return own.resolve("bin", Installation.WINDOWS ? "mvn.cmd" : "mvn");
    }

    /** curl and wget come first, since unlike Java they know the environment's proxy and certificates. */
    private void download(Path target) throws IOException {
        String url = Installation.variable(
                "MUSKOX_MAVEN_URL",
                "https://archive.apache.org/dist/maven/maven-3/" + VERSION + "/binaries/" + NAME + "-bin.tar.gz");
        System.err.println("Downloading Maven " + VERSION + "...");
        Path draft = target.resolveSibling("maven-download");
        Folders.delete(draft);
        Path archive = Files.createDirectories(draft).resolve("maven.tar.gz");
        // The address may hold a password, so neither the tools nor the message show it.
        if (!new Command("curl", "-fsL", "--retry", 2, "-o", archive, url)
                        .silent()
                        .succeeds()
                && !new Command("wget", "-qO", archive, url).silent().succeeds()
                && !downloadDirectly(url, archive)) {
            throw new Failure(
                    "Cannot download Maven. Install it, or set MUSKOX_MAVEN_URL to a copy of " + NAME + "-bin.tar.gz.");
        }
        if (!sha512(archive).equals(SHA_512)) {
            throw new Failure("The Maven download does not have the expected checksum.");
        }
        if (!new Command("tar", "-xzf", archive.getFileName()).in(draft).succeedsAside()) {
            throw new Failure("Cannot unpack Maven in " + draft + ".");
        }
        Files.move(draft.resolve(NAME), target, StandardCopyOption.ATOMIC_MOVE);
        Folders.delete(draft);
    }

    private static boolean downloadDirectly(String url, Path file) {
        try {
            URLConnection connection = URI.create(url).toURL().openConnection();
            connection.setConnectTimeout(PATIENCE_MILLIS);
            connection.setReadTimeout(PATIENCE_MILLIS);
            try (InputStream in = connection.getInputStream()) {
                Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
                return true;
            }
        } catch (IOException | IllegalArgumentException e) {
            return false;
        }
    }

    private static String sha512(Path file) throws IOException {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-512").digest(Files.readAllBytes(file)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-512", e);
        }
    }
}
