package dev.muskox.core.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;

/** The folder for what can be computed or unpacked again. Deleting it loses nothing. */
public final class CacheFolder {
    /** A system property that wins over the environment. */
    public static final String PROPERTY = "muskox.cache";

    private CacheFolder() {}

    /** A path in the cache, which may not exist yet. */
    public static Path resolve(String name) {
        return Optional.ofNullable(System.getProperty(PROPERTY))
                .map(Path::of)
                .or(() -> variable("MUSKOX_CACHE"))
                .or(() -> variable("XDG_CACHE_HOME").map(base -> base.resolve("muskox")))
                .orElseGet(() -> UserPaths.home().resolve(".cache", "muskox"))
                .toAbsolutePath()
                .resolve(name);
    }

    /** A file name that stands for the given parts. */
    public static String key(String... parts) {
        MessageDigest digest = sha256();
        for (String part : parts) {
            digest.update((part.length() + ":" + part).getBytes(UTF_8));
        }
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }

    /** A name that stands for the numbers. */
    public static String key(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
        bytes.asDoubleBuffer().put(values);
        return key(new String(bytes.array(), StandardCharsets.ISO_8859_1));
    }

    private static Optional<Path> variable(String name) {
        return Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isBlank())
                .map(text -> UserPaths.requireDisk(UserPaths.of(text), name));
    }
}
