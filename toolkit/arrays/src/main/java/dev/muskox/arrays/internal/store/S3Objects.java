package dev.muskox.arrays.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whole objects of a bucket, of any size, past the cache of chunks. */
public final class S3Objects {
    /** {@code tag} changes with the bytes. */
    public record Head(long size, Instant modified, String tag) {}

    private static final int PART = 16 << 20;
    private static final int MOST_PARTS = 10_000;
    private static final byte[] EMPTY = {};

    private final S3Store bucket;

    /** {@code bucket} has no prefix. */
    public S3Objects(S3Store bucket) {
        this.bucket = bucket;
    }

    public Optional<Head> head(String key) {
        return bucket.found(bucket.send("HEAD", key, Map.of(), Sizes.LARGEST), key)
                .map(WebClient.Reply::headers)
                .map(headers -> new Head(
                        headers.firstValueAsLong("Content-Length")
                                .orElseThrow(() -> new MuskoxException(
                                        "The server does not give the size of " + bucket + "/" + key + ".")),
                        headers.firstValue("Last-Modified")
                                .map(time -> Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(time)))
                                .orElse(Instant.EPOCH),
                        headers.firstValue("ETag").orElse("")));
    }

    /** These bytes of the version that {@code head} describes. */
    public byte[] read(String key, Head head, long offset, int length) {
        WebClient.Reply reply = bucket.send(
                "GET",
                key,
                Map.of("Range", "bytes=" + offset + "-" + (offset + length - 1)),
                Math.max(RemoteStore.SMALLEST_LIMIT, length));
        if (reply.status() == 416
                || bucket.found(reply, key).isEmpty()
                || reply.body().length != length
                || !reply.headers().firstValue("ETag").orElse("").equals(head.tag())) {
            throw new MuskoxException(bucket + "/" + key + " changed while it was read. Try again.");
        }
        return reply.body();
    }

    /** A large file goes in parts, and appears only once all are there. */
    public void upload(String key, Path file) throws IOException {
        bucket.requireWritable();
        long size = Files.size(file);
        if (size <= PART) {
            bucket.put(key, Files.readAllBytes(file), true);
            return;
        }
        Matcher id = Pattern.compile("<UploadId>([^<]+)</UploadId>")
                .matcher(new String(
                        change("POST", key, "?uploads", Map.of(), EMPTY).body(), UTF_8));
        if (!id.find()) {
            throw new MuskoxException(
                    "The server of " + bucket + " takes no upload in parts, which " + key + " needs.");
        }
        String upload = "?uploadId=" + RemoteStore.encode(id.group(1)).replace("/", "%2F");
        int length = (int) Math.max(PART, Math.ceilDiv(size, MOST_PARTS));
        try (InputStream in = Files.newInputStream(file);
                var progress = new Progress("Uploading " + key, Math.ceilDiv(size, length))) {
            var parts = new StringBuilder("<CompleteMultipartUpload>");
            for (int number = 1; number <= Math.ceilDiv(size, length); number++) {
                String tag = change("PUT", key, upload + "&partNumber=" + number, Map.of(), in.readNBytes(length))
                        .headers()
                        .firstValue("ETag")
                        .orElse("");
                parts.append("<Part><PartNumber>" + number + "</PartNumber><ETag>" + tag + "</ETag></Part>");
                progress.advance(1);
            }
            change("POST", key, upload, Map.of(), (parts + "</CompleteMultipartUpload>").getBytes(UTF_8));
        } catch (IOException | RuntimeException e) {
            // Parts that are left behind cost money.
            Cancellation.shielded(() -> abort(key, upload, e));
            throw e;
        }
    }

    private void abort(String key, String upload, Exception cause) {
        try {
            change("DELETE", key, upload, Map.of(), EMPTY);
        } catch (MuskoxException e) {
            cause.addSuppressed(e);
        }
    }

    /** On the server, within the bucket. */
    public void copy(String from, String to) {
        bucket.requireWritable();
        change("PUT", to, "", Map.of("x-amz-copy-source", RemoteStore.encode(bucket.bucket() + "/" + from)), EMPTY);
    }

    private WebClient.Reply change(String method, String key, String query, Map<String, String> headers, byte[] body) {
        Map<String, String> all = new HashMap<>(headers);
        all.put("Content-Type", "application/octet-stream");
        WebClient.Reply reply =
                bucket.exchange(method, "/" + RemoteStore.encode(key) + query, all, body, RemoteStore.SMALLEST_LIMIT);
        // S3 says 200 before a slow request has ended, and then reports a failure in the body.
        if (bucket.found(reply, key).isEmpty() || new String(reply.body(), UTF_8).contains("<Error>")) {
            throw new MuskoxException(bucket + "/" + key + " was not written: " + RemoteStore.status(reply) + ".");
        }
        return reply;
    }
}
