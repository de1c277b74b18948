package dev.muskox.pipeline;

import static dev.muskox.core.Checks.assertRefused;
import static dev.muskox.core.Checks.standardError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muskox.core.CancelledException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.backends.Backends;
import dev.muskox.pipeline.Fixtures.Filing;
import dev.muskox.pipeline.Fixtures.Listing;
import dev.muskox.pipeline.Fixtures.Numbers;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
    @TempDir
    Path folder;

    private final Numbers source = new Numbers(9);

    private Pipeline stored(Pipeline pipeline) {
        return pipeline.database(folder.resolve("a b?é#.db").toString()).quiet();
    }

    private Pipeline filing() {
        return stored(source.write(new Filing(folder.resolve("out"))));
    }

    private static List<List<String>> names(PipelineResult result) {
        return result.outputs().stream()
                .map(paths -> paths.stream()
                        .map(path -> path.getFileName().toString())
                        .toList())
                .toList();
    }

    @Test
    void readsNothingUntilItRunsAndAnswersInIndexOrder() {
        source.afterItems = index -> Fixtures.sleep(index == 1 ? 100 : 0);
        Pipeline pipeline = stored(source.map(number -> "n" + number)
                        .<String>filter((text, next, _) -> {
                            if (!text.equals("n50")) {
                                next.accept(text);
                            }
                        })
                        .write(new Filing(folder.resolve("out"))))
                .on(Backends.threads().workers(3));
        assertThat(source.reads).isEmpty();

        assertThat(names(pipeline.run(5, 2, 1, 3, 2)))
                .containsExactly(List.of("n10"), List.of("n20", "n21"), List.of(), List.of("n51"));
        assertThat(source.reads).isEqualTo(Map.of(1, 1, 2, 1, 3, 1, 5, 1));
        assertRefused(() -> pipeline.run(9), "no index 9");
    }

    @Test
    void aFilterCanHoldItemsBackUntilItsIndexEnds() {
        var batching = new Filter<Integer, String>() {
            @Override
            public Map<String, ?> settings() {
                return Map.of();
            }

            @Override
            public void apply(Integer item, Consumer<String> next, Task task) {
                task.local(StringBuilder::new).append(item);
            }

            @Override
            public void endIndex(Consumer<String> next, Task task) {
                next.accept("b" + task.local(StringBuilder::new));
                task.wrote(folder.resolve("note" + task.index()));
            }
        };
        PipelineResult result = stored(source.filter(batching).write(new Filing(folder.resolve("out"))))
                .run(1, 2);

        assertThat(names(result)).containsExactly(List.of("b10"), List.of("b2021"));
        assertThat(result.store().artifacts(2)).isEqualTo(Map.of("filter", List.of(folder.resolve("note2"))));
        assertThat(result.artifacts().get("filter")).hasSize(2);
    }

    @Test
    void aFailingIndexIsRecordedAndOnlyItRunsAgain() {
        source.afterItems = index -> Fixtures.failAt(index, 4);
        PipelineResult first = filing().run();
        assertThat(first.failures()).isEqualTo(Map.of(4, "Numbers: IllegalStateException: broken 4"));
        assertThat(first.outputs().get(4)).isEmpty();
        assertThat(first.toString()).contains("8 of 9", "Index 4 failed");

        source.afterItems = _ -> {};
        PipelineResult second = filing().on(Backends.sequential()).run();
        assertThat(second.failures()).isEmpty();
        assertThat(second.resumed()).isEqualTo(8);
        assertThat(source.reads).allSatisfy((index, count) -> assertThat(count).isEqualTo(index == 4 ? 2 : 1));
    }

    @Test
    void retriesAfterTheDelayAndCountsOnlyTheAttemptThatSucceeds() throws IOException {
        source.afterItems = index -> Fixtures.failAt(source.reads.get(index) < 3 || index == 7 ? index : -1, 5, 7);
        PipelineResult result = stored(
                        source.filter(new Listing(folder.resolve("list"))).write(new Filing(folder.resolve("out"))))
                .retries(2, Duration.ofMillis(100))
                .run();

        assertThat(result.failures()).containsOnlyKeys(7);
        assertThat(source.reads).containsEntry(5, 3).containsEntry(7, 3);
        assertThat(folder.resolve("list"))
                .hasContent(Fixtures.listOf(IntStream.range(0, 9).filter(index -> index != 7)));
        List<LogEntry> log = result.store().log(0, 100, Level.WARNING).stream()
                .filter(entry -> entry.index() == 7)
                .toList();
        assertThat(log).extracting(LogEntry::level).containsExactly(Level.WARNING, Level.WARNING, Level.ERROR);
        assertThat(Duration.between(log.getFirst().time(), log.getLast().time()))
                .isGreaterThanOrEqualTo(Duration.ofMillis(199));
        assertThat(result.store().log(log.get(1).id(), 1, Level.ERROR)).containsExactly(log.getLast());
    }

    @Test
    void anInterruptedRunKeepsWhatItHadAndCountsNothingTwice() {
        var many = new Numbers(400);
        Pipeline pipeline = stored(
                        many.filter(new Listing(folder.resolve("list"))).write(new Filing(folder.resolve("out"))))
                .on(Backends.threads().workers(3));
        Thread caller = Thread.currentThread();
        for (int stop : new int[] {57, 200, 333}) {
            many.afterItems = index -> {
                if (index == stop) {
                    caller.interrupt();
                    Fixtures.sleep(10_000);
                }
            };
            assertThatThrownBy(pipeline::run).isInstanceOf(CancelledException.class);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(pipeline.store().status().completed()).isBetween(stop - 42, stop);
        }
        many.afterItems = _ -> {};
        assertThat(pipeline.run().resumed()).isGreaterThan(290);
        assertThat(folder.resolve("list")).hasContent(Fixtures.listOf(IntStream.range(0, 400)));
    }

    @Test
    void theStoreAnswersWhileTheRunGoesOnAndASecondRunIsRefused() {
        var checked = new AtomicBoolean();
        source.afterItems = index -> {
            if (index == 6) {
                Fixtures.sleep(1500);
                PipelineStore store = filing().store();
                assertThat(store.completed()).containsExactly(0, 1, 2, 3, 4, 5);
                assertThat(store.remaining()).containsExactly(6, 7, 8);
                Worker worker = store.workers().getFirst();
                assertThat(worker.index()).isEqualTo(6);
                assertThat(worker.pid()).isEqualTo(ProcessHandle.current().pid());
                assertThat(worker.heartbeat()).isAfter(worker.started().plusMillis(300));
                assertRefused(
                        () -> filing().database(folder.resolve("other.db").toString())
                                .run(),
                        "Another run is writing");
                assertRefused(store::reset, "going on");
                checked.set(true);
            }
        };
        PipelineResult result = filing().on(Backends.sequential()).run();

        assertThat(result.failures()).isEmpty();
        assertThat(checked).isTrue();
        assertThat(result.store().indicesOf(folder.resolve("out/x/../81").toString()))
                .containsExactly(8);
        assertThat(result.store().outputs(8)).containsExactly(folder.resolve("out/80"), folder.resolve("out/81"));
        assertThat(result.store().workers().getFirst().finished()).isEqualTo(9);
    }

    @Test
    void resetsAndDeletedOutputsMakeIndicesRunAgain() throws IOException {
        filing().run().store().reset(2);
        Files.delete(folder.resolve("out/40"));
        assertThat(standardError(filing()::run)).contains("outputs are gone");
        assertThat(source.reads)
                .allSatisfy((index, count) -> assertThat(count).isEqualTo(index == 2 || index == 4 ? 2 : 1));

        filing().store().reset();
        assertThat(filing().store().status().remaining()).isEqualTo(9);
        assertThat(filing().run().resumed()).isZero();
    }

    @Test
    void totalsAreCountedAfreshAfterAResetOrDamage() throws IOException {
        Pipeline pipeline =
                stored(source.filter(new Listing(folder.resolve("list"))).write(new Filing(folder.resolve("out"))));
        PipelineStore store = pipeline.run().store();
        assertThat(standardError(() -> store.reset(2))).contains("all run again");
        pipeline.run();
        try (Stream<Path> files = Files.walk(folder)) {
            Files.writeString(
                    files.filter(file -> file.getParent().endsWith("states"))
                            .findAny()
                            .orElseThrow(),
                    "x",
                    StandardOpenOption.APPEND);
        }
        assertThat(standardError(pipeline::run)).contains("missing or damaged");

        assertThat(source.reads).containsEntry(8, 3);
        assertThat(folder.resolve("list")).hasContent(Fixtures.listOf(IntStream.range(0, 9)));
    }

    private Pipeline scaled(int factor) {
        return stored(source.map(number -> number * factor).write(new Filing(folder.resolve("out"))));
    }

    @Test
    void aChangedConfigurationNeverReusesResultsAndDamagesNone() {
        scaled(2).run();
        assertThat(scaled(2).run().resumed()).isEqualTo(9);
        assertRefused(scaled(3)::run, "other settings", "replacing()");
        assertThat(folder.resolve("out/20")).exists();

        assertThat(scaled(3).replacing().run().resumed()).isZero();
        assertThat(folder.resolve("out/20")).doesNotExist();
        assertThat(standardError(() -> scaled(2).appending().run())).contains("no longer has");
        assertThat(folder.resolve("out/20")).exists();
        assertThat(folder.resolve("out/30")).exists();
        assertThat(scaled(2).store().runs()).hasSize(2);
    }

    @Test
    void neverReplacesWhatNoPipelineWrote() throws IOException {
        Path own =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("thesis"), "mine");
        assertRefused(filing().replacing()::run, "no pipeline wrote it");
        assertRefused(filing().database(folder.resolve("out/run.db").toString())::run, "overlaps");
        assertRefused(
                filing().appending()
                        .database(Files.writeString(folder.resolve("notes"), "x".repeat(2000))
                                .toString())::run,
                "not a database");
        assertThat(own).hasContent("mine");
        assertThat(folder.resolve("notes")).hasSize(2000);
    }

    @Test
    void twoIndicesMayNotClaimTheSame() {
        assertRefused(
                stored(source.write((number, task) -> task.claim("slot " + number % 60)))::run,
                "indices 1 and 7",
                "slot 10");
    }

    @Test
    void credentialsReachNeitherTheLogNorTheConfiguration() {
        String address = "https://me:hunter2@example.org/data?token=hunter2";
        PipelineResult result = stored(source.write(new Sink<Integer>() {
                    @Override
                    public Map<String, ?> settings() {
                        return Map.of("address", address);
                    }

                    @Override
                    public void write(Integer item, Task task) throws IOException {
                        task.log(Level.INFO, "Sending to " + address);
                        throw new IOException(address);
                    }
                }))
                .run(1);
        assertThat(result + " " + result.store().log() + result.store().configuration())
                .contains("https://example.org/data")
                .doesNotContain("hunter2");
    }

    @Test
    void withoutADatabaseEverythingRunsEachTime() {
        filing().withoutDatabase().run();
        PipelineResult result = filing().withoutDatabase().run();
        assertThat(result.outputs().get(2)).hasSize(2);
        assertThat(source.reads).containsEntry(0, 2);
        assertRefused(result::profile, "no database");
    }

    @Test
    void aProfileBooksTimeAndMemoryToTheStageThatSpentThem() throws IOException {
        source.afterItems = _ -> Fixtures.sleep(300);
        Pipeline pipeline = stored(source.map(number -> new byte[20_000_000].length)
                .map(size -> size)
                .write((size, task) -> Fixtures.sleep(300)));
        Profile profile = pipeline.run(1).profile();

        assertThat(profile.stages()).extracting(StageProfile::name).containsExactly("Numbers", "map", "map 2", "sink");
        assertThat(profile.stages())
                .extracting(stage -> stage.nanos() / 300_000_000)
                .containsExactly(1L, 0L, 0L, 1L);
        assertThat(profile.stages())
                .extracting(stage -> stage.allocatedBytes() / 20_000_000)
                .containsExactly(0L, 1L, 0L, 0L);
        assertThat(profile.stages().stream().mapToLong(StageProfile::nanos).sum())
                .isEqualTo(profile.total().toNanos());
        assertThat(profile.peakBytes()).isGreaterThan(20_000_000);
        profile.write(folder.resolve("p.csv").toString());
        assertThat(Files.readAllLines(folder.resolve("p.csv")))
                .hasSize(2)
                .first()
                .asString()
                .contains("stage_map_2_ns");
        assertThat(new ObjectMapper()
                        .readTree(profile.toJson())
                        .at("/indices/0/stages/3/name")
                        .asText())
                .isEqualTo("sink");

        source.afterItems = _ -> {};
        assertThat(pipeline.profiling(Profiling.TIME)
                        .run(0)
                        .profile()
                        .index(0)
                        .orElseThrow()
                        .allocatedBytes())
                .isZero();
        assertThat(pipeline.profiling(Profiling.OFF).run(3).profile().index(3)).isEmpty();
    }

    @Test
    void runsOnABackEndOfYourOwn() {
        var tasks = new AtomicInteger();
        var own = new Backend() {
            @Override
            public String name() {
                return "inline";
            }

            @Override
            public String description() {
                return "On the caller's thread";
            }

            @Override
            public <T, R> Session<T, R> start(Work<T, R> work) {
                return new Session<>() {
                    @Override
                    public int workers() {
                        return 1;
                    }

                    @Override
                    public Future<R> submit(T task) {
                        tasks.incrementAndGet();
                        return CompletableFuture.completedFuture(work.run(task));
                    }

                    @Override
                    public void close() {}
                };
            }
        };
        Backends.register(own);
        assertThat(filing().on(Backends.named("inline")).run().completed())
                .isEqualTo(tasks.get())
                .isEqualTo(9);
        assertRefused(() -> Backends.register(own), "already");
        assertRefused(() -> Backends.named("spark"), "not available", "--with spark");
        assertRefused(() -> Backends.named("thread"), "Did you mean threads");
    }
}
