package dev.muskox.market.sources;

import dev.muskox.core.Loopback;
import dev.muskox.core.SharedData;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.market.internal.fetch.Connection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A loopback server, a private cache, and a clock that stands at noon on 2025-12-01. */
abstract class FetchTestBase {
    static final Instant NOW = Instant.parse("2025-12-01T12:00:00Z");

    final Loopback server = new Loopback();

    @TempDir
    Path cache;

    @AfterEach
    void stop() {
        server.close();
    }

    Connection connection() {
        return new Connection(
                server.url(),
                "the-secret-token",
                new WebClient.Patience(Duration.ofSeconds(20), 2, Duration.ofMillis(1)),
                Clock.fixed(NOW, ZoneOffset.UTC),
                cache,
                false);
    }

    MarketSource source(String service, String zone) {
        return MarketSource.named(service, zone).with(connection());
    }

    static Loopback.Reply recorded(String name) {
        try {
            return Loopback.Reply.of(200, Files.readAllBytes(SharedData.resolve("market/api/" + name)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String recordedTable(String... names) {
        return MarketReader.defaults()
                .read(Stream.of(names)
                        .map(name -> SharedData.resolve("market/api/" + name))
                        .toList())
                .toCsv();
    }
}
