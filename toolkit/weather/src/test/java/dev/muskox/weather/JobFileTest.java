package dev.muskox.weather;

import static dev.muskox.core.Checks.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.pipeline.JobFile;
import dev.muskox.pipeline.Pipeline;
import dev.muskox.pipeline.PipelineStore;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobFileTest {
    private static final String JOB = """
            source: {type: generated-fields, hours: 3, rows: 19, columns: 36}
            filters:
              - type: crop
                region: [30, 60, -20, 20]
              - type: area-mean
            sink: {type: time-table, output: "données/t.csv"}
            workers: 2
            """;

    @TempDir
    Path folder;

    private Pipeline read(byte[] bytes) throws IOException {
        return JobFile.read(Files.write(folder.resolve("job.yaml"), bytes).toString());
    }

    @Test
    void pathsAreRelativeToTheFileHoweverItWasSaved() throws IOException {
        assertThat(read(JOB.getBytes(UTF_8)).run().completed()).isEqualTo(3);
        assertThat(folder.resolve("données/t.csv")).content(UTF_8).contains("Generated", "timestamp,t2m,u10m");
        for (byte[] saved : List.of(
                ("\ufeff" + JOB.replace("\n", "\r\n")).getBytes(UTF_8),
                JOB.getBytes(StandardCharsets.UTF_16),
                ("\ufeff" + JOB).getBytes(StandardCharsets.UTF_16LE),
                JOB.getBytes(StandardCharsets.ISO_8859_1),
                JOB.replace(": \"", ": “").replace("\"", "”").getBytes(UTF_8))) {
            assertThat(read(saved).run().resumed()).isEqualTo(3);
        }
        assertThat(PipelineStore.open(folder.resolve("job.db").toString())
                        .status()
                        .completed())
                .isEqualTo(3);
    }

    @Test
    void errorsNameTheLineAndTheCause() {
        Stream.of(
                        List.of("hours: 3", "huors: 3", "line 1", "Did you mean hours"),
                        List.of("hours: 3", "hours: many", "line 1", "not a whole number"),
                        List.of("type: crop", "type: corp", "line 3", "Did you mean crop"),
                        List.of("    region: [30, 60, -20, 20]\n", "", "line 3", "needs region"),
                        List.of("[30, 60,", "[70, 60,", "line 3", "not a region"),
                        List.of(
                                "  - type: area-mean\n",
                                "",
                                "line 5",
                                "takes TimeTable, but the step before it gives LabelledArray"),
                        List.of("workers: 2", "workers: 2\nworkers: 3", "line 8", "twice"),
                        List.of("  - type: area", "\t- type: area", "line 5", "not valid YAML"),
                        List.of("workers: 2", "workers: " + "[".repeat(5000), "job.yaml", "64 levels"))
                .forEach(fault -> assertRefused(
                        () -> read(JOB.replace(fault.get(0), fault.get(1)).getBytes(UTF_8)),
                        fault.get(2),
                        fault.get(3)));
    }
}
