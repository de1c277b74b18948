package dev.muskox.core.internal.files;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.muskox.core.CancelledException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFilesTest {
    @TempDir
    Path folder;

    @Test
    void readersNeverSeeHalfAFile() throws Exception {
        Path file = folder.resolve("new/data.txt");
        AtomicFiles.write(file, "a".repeat(200_000));
        Thread writer = Thread.ofPlatform()
                .start(() -> IntStream.range(0, 30)
                        .forEach(i -> AtomicFiles.write(file, (i % 2 == 0 ? "b" : "a").repeat(200_000))));
        do {
            assertThat(Files.readString(file)).hasSize(200_000).matches("a+|b+");
        } while (writer.isAlive());
        assertThat(file.getParent().toFile().list()).containsExactly("data.txt");
    }

    @Test
    void writesThroughALink() throws IOException {
        Path real = Files.writeString(folder.resolve("real"), "old");
        AtomicFiles.write(Files.createSymbolicLink(folder.resolve("link"), real), "new");
        assertThat(real).hasContent("new");
    }

    @Test
    void explainsWhatIsInTheWay() throws IOException {
        Files.writeString(folder.resolve("file"), "kept");
        assertRefused(() -> AtomicFiles.write(folder, "x"), "is a folder");
        assertRefused(() -> AtomicFiles.write(folder.resolve("file/below"), "x"), "Cannot write", "in the way");
        assertThat(folder.resolve("file")).hasContent("kept");
    }

    @Test
    void aFolderThatFailsLeavesNothing() {
        assertThatThrownBy(() -> AtomicFiles.createFolder(folder.resolve("made"), draft -> {
                    AtomicFiles.write(draft.resolve("part"), "x");
                    throw new CancelledException();
                }))
                .isInstanceOf(CancelledException.class);
        assertThat(folder).isEmptyDirectory();
    }
}
