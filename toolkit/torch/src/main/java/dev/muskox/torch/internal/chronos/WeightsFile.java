package dev.muskox.torch.internal.chronos;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** A file on a model hub, pinned by its revision and checksum. */
public record WeightsFile(String model, String revision, long bytes, String sha256) {
    /** Amazon's, under the Apache License 2.0. */
    public static final WeightsFile CHRONOS_2 = new WeightsFile(
            "amazon/chronos-2",
            "915ec4364a8c2ad819c5cbfaf17fb092943969b0",
            477_930_472,
            "ddcda3c7508bf2528087723e98a20707cc04b7f370ae275a9fd88078ddba4f42");

    public static final String NAME = "model.safetensors";

    /** The most that an interrupted download loses. */
    private static final int PIECE = 4 << 20;

    private static final Map<String, String> CHECKSUMS = new ConcurrentHashMap<>();

    /** From Hugging Face's own cache or ours, or else downloaded. */
    public Path get() {
        String home = Objects.requireNonNullElse(
                System.getenv("HF_HOME"), System.getProperty("user.home") + "/.cache/huggingface");
        Path theirs = Path.of(
                Objects.requireNonNullElse(System.getenv("HF_HUB_CACHE"), home + "/hub"),
                "models--" + model.replace("/", "--"),
                "blobs",
                sha256);
        return Files.isRegularFile(theirs) && checksum(theirs).equals(sha256)
                ? theirs
                : get(
                        Objects.requireNonNullElse(System.getenv("HF_ENDPOINT"), "https://huggingface.co"),
                        CacheFolder.resolve("models").resolve(sha256));
    }

    Path get(String hub, Path folder) {
        Path whole = folder.resolve(NAME);
        if (Files.isRegularFile(whole) && checksum(whole).equals(sha256)) {
            return whole;
        }
        if (Objects.requireNonNullElse(System.getenv("HF_HUB_OFFLINE"), "").matches("(?i)1|true|yes|on")) {
            throw new MuskoxException(
                    model + " is not in the cache, and HF_HUB_OFFLINE is set. Name a folder that has its " + NAME
                            + " in MUSKOX_CHRONOS.");
        }
        URI address = WebClient.address(
                hub.replaceFirst("/+$", "") + "/" + model + "/resolve/" + revision + "/" + NAME, "HF_ENDPOINT");
        Path part = folder.resolve(NAME + ".part");
        try {
            Files.createDirectories(folder);
            // Another process may be at it, and then this one waits.
            try (var lock = FileChannel.open(
                            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                    FileLock _ = lock.lock()) {
                if (!Files.isRegularFile(whole) || !checksum(whole).equals(sha256)) {
                    download(address, part);
                    if (!checksum(part).equals(sha256)) {
                        Files.delete(part);
                        throw new MuskoxException("What " + WebClient.host(address) + " sent is not " + model
                                + ": its checksum is wrong. It was deleted; try again.");
                    }
                    Files.move(part, whole, StandardCopyOption.ATOMIC_MOVE);
                }
            }
            return whole;
        } catch (IOException e) {
            Cancellation.check();
            throw UserPaths.failure("write", part, e);
        }
    }

    private void download(URI address, Path part) throws IOException {
        var client = new WebClient(WebClient.Patience.DEFAULT, true);
        try (var out = FileChannel.open(part, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            System.err.println(Text.format(
                    "Downloading %s (%,d MB) from %s. This happens once; it can be interrupted, and then resumes.",
                    model, Math.round((double) bytes / 1e6), WebClient.host(address)));
            try (var progress = new Progress("Downloading " + model + ", in MB", Math.ceilDiv(bytes, 1_000_000))) {
                while (out.size() < bytes) {
                    String range = out.size() + "-" + (Math.min(bytes, out.size() + PIECE) - 1);
                    WebClient.Reply reply = client.send(
                            () -> HttpRequest.newBuilder(address)
                                    .header("Range", "bytes=" + range)
                                    .build(),
                            PIECE);
                    if (reply.status() != 206
                            || reply.body().length == 0
                            || !reply.headers()
                                    .firstValue("Content-Range")
                                    .orElse("")
                                    .contains(" " + range + "/")) {
                        throw new MuskoxException(WebClient.host(address) + " did not send " + model + " (HTTP "
                                + reply.status() + "). Get its " + NAME
                                + " in another way, and name the folder in MUSKOX_CHRONOS.");
                    }
                    for (var piece = ByteBuffer.wrap(reply.body()); piece.hasRemaining(); ) {
                        out.write(piece);
                    }
                    progress.reach(out.size() / 1_000_000, List.of());
                }
            }
        }
    }

    /** It is worked out once for each version of a file. */
    public static String checksum(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            String version = file.toAbsolutePath() + " " + Files.size(file) + " " + Files.getLastModifiedTime(file);
            if (!CHECKSUMS.containsKey(version)) {
                MessageDigest digest = MessageDigest.getInstance("SHA-256");
                byte[] block = new byte[1 << 16];
                for (int length; (length = in.read(block)) > 0; ) {
                    digest.update(block, 0, length);
                }
                CHECKSUMS.put(version, HexFormat.of().formatHex(digest.digest()));
            }
            return Objects.requireNonNull(CHECKSUMS.get(version));
        } catch (IOException e) {
            Cancellation.check();
            throw UserPaths.failure("read", file, e);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
