package dev.muskox.arrays.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.arrays.internal.values.Sizes;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.web.WebClient;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What every store behind HTTP shares: ranges, the disk cache, and the rule that only 404 means "not found". */
abstract class RemoteStore implements Store {
    private static final int CONNECTIONS = 64;
    private static final int READ_AHEAD = 1 << 18;
    /** Room for an error page, however small the bytes asked for. */
    static final int SMALLEST_LIMIT = 1 << 20;

    private final ChunkCache cache;
    private final LongAdder downloaded = new LongAdder();

    RemoteStore(RemoteOptions options) {
        cache = new ChunkCache(CacheFolder.resolve("chunks"), options.cacheBytes());
    }

    abstract WebClient.Reply send(String method, String key, Map<String, String> headers, int mostBytes);

    /** What to do about a refusal. */
    abstract String accessHint();

    @Override
    public int connections() {
        return CONNECTIONS;
    }

    @Override
    public long downloaded() {
        return downloaded.sum();
    }

    @Override
    public Optional<byte[]> get(String key, int mostBytes) {
        return fetch(key, "", mostBytes).map(ChunkCache.Entry::bytes);
    }

    @Override
    public Optional<byte[]> get(String key, long offset, int length) {
        return range(key, offset, length)
                .map(entry -> isWhole(entry) ? Store.slice(entry.bytes(), offset, length) : entry.bytes());
    }

    @Override
    public Optional<ByteSource> open(String key, int mostBytes, boolean littleWanted) {
        if (!littleWanted) {
            return Store.super.open(key, mostBytes, false);
        }
        return range(key, 0, READ_AHEAD / 16).map(first -> {
            Store.requireAtMost(first.total(), mostBytes);
            return new RangedSource(key, first);
        });
    }

    /** A server that ignores Range sends the whole object, so that much is allowed. */
    private Optional<ChunkCache.Entry> range(String key, long offset, int length) {
        return fetch(
                key, offset < 0 ? "bytes=" + offset : "bytes=" + offset + "-" + (offset + length - 1), Sizes.LARGEST);
    }

    private static boolean isWhole(ChunkCache.Entry entry) {
        return entry.total() == entry.bytes().length;
    }

    /** What is cached is used only once the server has said that it is still current. */
    private Optional<ChunkCache.Entry> fetch(String key, String range, int mostBytes) {
        String cacheKey = CacheFolder.key(identity(), key, range);
        Optional<ChunkCache.Entry> cached = cache.get(cacheKey);
        Map<String, String> headers = new HashMap<>(range.isEmpty() ? Map.of() : Map.of("Range", range));
        cached.map(entry -> entry.validator().split(":", 2)).ifPresent(header -> headers.put(header[0], header[1]));
        WebClient.Reply reply = send("GET", key, headers, Math.max(SMALLEST_LIMIT, mostBytes));
        downloaded.add(reply.body().length);
        if (reply.status() == 304 && cached.isPresent()) {
            return cached;
        }
        if (reply.status() == 416) {
            return Optional.of(new ChunkCache.Entry("", 0, new byte[0]));
        }
        return found(reply, key).map(_ -> {
            var entry = new ChunkCache.Entry(
                    validator(reply),
                    reply.status() == 206 ? totalOfRange(reply, key, range) : reply.body().length,
                    reply.body());
            cache.put(cacheKey, entry);
            return entry;
        });
    }

    private long totalOfRange(WebClient.Reply reply, String key, String asked) {
        Matcher given = Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18})")
                .matcher(reply.headers().firstValue("Content-Range").orElse(""));
        if (!given.matches()
                || !(asked.startsWith("bytes=-") || asked.startsWith("bytes=" + given.group(1) + "-"))
                || Long.parseLong(given.group(2)) - Long.parseLong(given.group(1)) + 1 != reply.body().length) {
            throw new MuskoxException(this + "/" + key + ": the server sent other bytes than were asked for.");
        }
        return Long.parseLong(given.group(3));
    }

    private static String validator(WebClient.Reply reply) {
        return reply.headers()
                .firstValue("ETag")
                .map(tag -> "If-None-Match:" + tag)
                .or(() -> reply.headers().firstValue("Last-Modified").map(time -> "If-Modified-Since:" + time))
                .orElse("");
    }

    /** A server that gives no validator gets a new stamp every time, so nothing made from it is reused. */
    @Override
    public Optional<String> stamp(String key) {
        return found(send("HEAD", key, Map.of(), Sizes.LARGEST), key)
                .map(reply -> validator(reply).isEmpty()
                        ? UUID.randomUUID().toString()
                        : validator(reply)
                                + reply.headers().firstValue("Content-Length").orElse(""));
    }

    Optional<WebClient.Reply> found(WebClient.Reply reply, String key) {
        if (reply.isSuccess() || reply.status() == 404) {
            return Optional.of(reply).filter(WebClient.Reply::isSuccess);
        }
        String message = this + "/" + key + ": " + status(reply) + ".";
        throw reply.status() == 401 || reply.status() == 403
                ? new DeniedException(message + " " + accessHint())
                : new MuskoxException(message);
    }

    /** Only the code is shown, since S3's text repeats the key and the signature. */
    static String status(WebClient.Reply reply) {
        Matcher code = Pattern.compile("<Code>(\\w{1,60})</Code>").matcher(new String(reply.body(), UTF_8));
        return "HTTP " + reply.status() + (code.find() ? " " + code.group(1) : "");
    }

    static String encode(String key) {
        return URLEncoder.encode(key, UTF_8)
                .replace("+", "%20")
                .replace("%2F", "/")
                .replace("*", "%2A")
                .replace("%7E", "~");
    }

    /** Keeps the object's start and what is prefetched, and reads forwards through the rest, a window at a time. */
    private final class RangedSource implements ByteSource {
        @SuppressWarnings("ArrayRecordComponent")
        private record Piece(long start, byte[] bytes) {
            boolean holds(long from, long to) {
                return from >= start && to <= start + bytes.length;
            }
        }

        private final String key;
        private final ChunkCache.Entry first;
        private final List<Piece> kept = new ArrayList<>();
        private Piece window;

        RangedSource(String key, ChunkCache.Entry first) {
            this.key = key;
            this.first = first;
            window = new Piece(0, first.bytes());
            kept.add(window);
        }

        @Override
        public long size() {
            return first.total();
        }

        @Override
        public void prefetch(long from, long to) {
            if (held(from, to).isEmpty()) {
                kept.add(fetch(from, (int) (to - from), (int) (to - from)));
            }
        }

        @Override
        public void read(long offset, byte[] into, int at, int length) {
            if (!window.holds(offset, offset + length)) {
                window = held(offset, offset + length)
                        .orElseGet(() -> fetch(offset, length, Math.max(length, READ_AHEAD)));
            }
            System.arraycopy(window.bytes(), (int) (offset - window.start()), into, at, length);
        }

        private Optional<Piece> held(long from, long to) {
            return kept.stream().filter(piece -> piece.holds(from, to)).findFirst();
        }

        private Piece fetch(long offset, int needed, int asked) {
            return range(key, offset, asked)
                    .filter(next -> next.total() == first.total()
                            && next.validator().equals(first.validator())
                            && next.bytes().length >= needed)
                    .map(next -> new Piece(isWhole(next) ? 0 : offset, next.bytes()))
                    .orElseThrow(() -> new MuskoxException(
                            RemoteStore.this + "/" + key + " changed while it was read. Try again."));
        }
    }
}
