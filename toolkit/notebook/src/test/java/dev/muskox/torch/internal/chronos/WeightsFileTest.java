package dev.muskox.torch.internal.chronos;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.Loopback;
import dev.muskox.core.internal.files.AtomicFiles;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WeightsFileTest {
    @TempDir
    Path folder;

    private WeightsFile published(byte[] bytes) {
        Path file = folder.resolve("hub/a/b/resolve/1/model.safetensors");
        AtomicFiles.write(file, bytes);
        return new WeightsFile("a/b", "1", bytes.length, WeightsFile.checksum(file));
    }

    @Test
    void aDownloadIsAnnouncedResumesAndHappensOnce() {
        byte[] bytes = new byte[9_000_000];
        new Random(20).nextBytes(bytes);
        WeightsFile weights = published(bytes);
        try (var hub = new Loopback().serving(folder.resolve("hub"))) {
            var serve = hub.handler;
            hub.handler = request -> hub.requests.size() > 1 ? Loopback.Reply.of(403, "") : serve.apply(request);
            assertRefused(() -> weights.get(hub.url(), folder.resolve("cache")), "HTTP 403", "MUSKOX_CHRONOS");
            assertThat(folder.resolve("cache/model.safetensors")).doesNotExist();
            hub.handler = serve;
            assertThat(standardError(() -> assertThat(weights.get(hub.url(), folder.resolve("cache")))
                            .hasBinaryContent(bytes)))
                    .contains("Downloading a/b (9 MB)");
            assertThat(standardError(() -> weights.get(hub.url(), folder.resolve("cache"))))
                    .isEmpty();
            assertThat(hub.sent).hasValue(bytes.length);
        }
    }

    @Test
    void otherBytesAreNeverKept() {
        WeightsFile weights = published(new byte[] {1, 2, 3});
        AtomicFiles.write(folder.resolve("hub/a/b/resolve/1/model.safetensors"), new byte[] {1, 2, 4});
        try (var hub = new Loopback().serving(folder.resolve("hub"))) {
            assertRefused(() -> weights.get(hub.url(), folder.resolve("cache")), "checksum is wrong");
            assertThat(folder.resolve("cache")).isDirectoryNotContaining("glob:**safetensors*");
        }
    }
}
