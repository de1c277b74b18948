package dev.muskox.bench;

/** From starting a kernel to its first result, against JJava without the toolkit. */
final class StartupBenchmark {
    private StartupBenchmark() {}

    static void run(Bench bench) {
        bench.python("startup")
                .forEachEntry((name, times) -> bench.cases.add(new Bench.Case(
                        name,
                        "bare JJava",
                        times.path("ours").asDouble(),
                        times.path("bare").asDouble())));
    }
}
