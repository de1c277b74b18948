import static dev.muskox.Muskox.GERMANY;
import static dev.muskox.Muskox.griddedWeather;
import static dev.muskox.Muskox.loadModel;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.pipeline;
import static dev.muskox.Muskox.zarr;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStream;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrArray;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.atoms.Atoms;
import dev.muskox.core.MuskoxException;
import dev.muskox.market.TimeTable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Fuzz.java SEEDS ROUNDS SEED: reads each sample in the folder after so many seeded mutations, and lists the faults. */
final class Fuzz {
    private TimeTable prices;
    final int secondsEach = 20;
    final int icechunkHeader = 39;
    final List<String> words = List.of(
            "0",
            "-1",
            "1",
            "7",
            "255",
            "65536",
            "2147483647",
            "4294967296",
            "99999999999999999999",
            "1e308",
            "NaN",
            "null",
            "\"\"",
            "[]",
            "{}",
            "../../escaped",
            "true",
            "<",
            "\"",
            ";",
            ",",
            "\n");
    final int[] integers = {0, 1, -1, 127, 128, 255, 256, 65_535, 1 << 20, 1 << 28, Integer.MAX_VALUE, Integer.MIN_VALUE
    };

    void main(String[] args) throws Exception {
        Path seeds = Path.of(args[0]);
        List<Path> before = filesIn(Path.of(""));
        Map<String, String> faults = new TreeMap<>();
        for (Path sample : Files.list(seeds)
                .filter(entry -> !entry.getFileName().toString().startsWith("."))
                .sorted()
                .toList()) {
            read(sample);
            List<Path> files = filesIn(sample);
            int refused = 0;
            for (int round = 0; round < Integer.parseInt(args[1]); round++) {
                var random = new SplittableRandom(
                        Objects.hash(args[2], sample.getFileName().toString(), round));
                Path file = files.get(random.nextInt(files.size()));
                byte[] original = Files.readAllBytes(file);
                byte[] changed = mutatedInside(original, random);
                Files.write(file, changed);
                Throwable problem = attempt(sample);
                Files.write(file, original);
                if (problem instanceof MuskoxException) {
                    refused++;
                } else if (problem != null) {
                    String place = Stream.of(problem.getStackTrace())
                            .filter(frame -> frame.getClassName().startsWith("dev.muskox"))
                            .limit(3)
                            .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                            .toList()
                            .toString();
                    faults.putIfAbsent(
                            problem.getClass().getSimpleName() + " at " + place,
                            seeds.relativize(file) + ", round " + round + ": " + problem.getMessage());
                    // What hangs may go on to take the processor from the rest.
                    if (problem instanceof TimeoutException) {
                        report(faults);
                    }
                }
            }
            IO.println(sample.getFileName() + " refused " + refused);
        }
        if (!filesIn(Path.of("")).equals(before)) {
            faults.put(
                    "A reader wrote a file",
                    filesIn(Path.of("")).stream()
                            .filter(file -> !before.contains(file))
                            .toList()
                            .toString());
        }
        report(faults);
    }

    void report(Map<String, String> faults) {
        faults.forEach((fault, example) -> IO.println("FAULT " + fault + " in " + example));
        System.exit(faults.isEmpty() ? 0 : 1);
    }

    List<Path> filesIn(Path place) throws IOException {
        try (Stream<Path> all = Files.walk(place)) {
            return all.filter(Files::isRegularFile).sorted().toList();
        }
    }

    Throwable attempt(Path sample) throws InterruptedException {
        var task = new FutureTask<>(() -> read(sample));
        Thread thread = Thread.ofPlatform().daemon().start(task);
        try {
            task.get(secondsEach, TimeUnit.SECONDS);
            return null;
        } catch (ExecutionException e) {
            return e.getCause();
        } catch (TimeoutException e) {
            e.setStackTrace(thread.getStackTrace());
            thread.interrupt();
            return e;
        }
    }

    Object read(Path sample) throws IOException {
        String name = sample.toString();
        return switch (name.substring(name.lastIndexOf('.') + 1)) {
            case "zarr", "zip", "nc", "icechunk" -> readAll(zarr(name).group());
            case "xyz", "cif", "json" ->
                name.contains("market")
                        ? market(name).toCsv()
                        : Atoms.structures(name).toString();
            case "muskox" -> {
                prices = prices == null
                        ? market(sample.getParent().resolveSibling("prices.csv").toString())
                        : prices;
                yield loadModel(name).forecast(prices, "2023-03-20").toString();
            }
            case "weather" -> griddedWeather(name).region(GERMANY).pool().toString();
            case "yaml" -> pipeline(name).toString();
            case "aselmdb" -> {
                List<Object> rows = new ArrayList<>();
                Atoms.aseLmdb(name).read(0, rows::add);
                yield rows;
            }
            case "ase" -> Atoms.aseLmdb(name).metadata();
            case "atoms" -> Atoms.atomStore(name).batches(2).iterator().next();
            default -> market(name).toCsv();
        };
    }

    /** A shape may honestly be huge, so only a corner of each array is read. */
    Object readAll(ZarrGroup group) {
        for (String path : group.arrayPaths()) {
            ZarrArray array = group.array(path);
            array.info();
            array.read(LongStream.of(array.shape())
                    .mapToObj(length -> Slice.range(0, Math.min(length, 40)))
                    .toArray(Slice[]::new));
        }
        return group.info();
    }

    /** Most changes to compressed bytes would only reach the decompressor. */
    byte[] mutatedInside(byte[] bytes, SplittableRandom random) throws IOException {
        String start = new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1);
        var out = new ByteArrayOutputStream();
        if (random.nextInt(4) > 0 && start.startsWith("PK")) {
            Map<String, byte[]> entries = new LinkedHashMap<>();
            try (var in = new ZipInputStream(new ByteArrayInputStream(bytes))) {
                for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                    entries.put(entry.getName(), in.readAllBytes());
                }
            }
            String chosen = List.copyOf(entries.keySet()).get(random.nextInt(entries.size()));
            entries.put(random.nextInt(20) == 0 ? "../" + chosen : chosen, mutated(entries.get(chosen), random));
            try (var zip = new ZipOutputStream(out)) {
                for (var entry : entries.entrySet()) {
                    zip.putNextEntry(new ZipEntry(entry.getKey()));
                    zip.write(entry.getValue());
                }
            }
        } else if (random.nextInt(4) > 0 && start.startsWith("ICE")) {
            out.write(bytes, 0, icechunkHeader);
            out.write(Zstd.compress(mutated(
                    new ZstdInputStream(new ByteArrayInputStream(bytes, icechunkHeader, bytes.length)).readAllBytes(),
                    random)));
        } else {
            return mutated(bytes, random);
        }
        return out.toByteArray();
    }

    byte[] mutated(byte[] original, SplittableRandom random) {
        String text = new String(original, StandardCharsets.ISO_8859_1);
        for (int left = random.nextInt(1, 4); left > 0 && !text.isEmpty(); left--) {
            // Headers are at the start.
            int at = random.nextInt(
                    random.nextBoolean() ? text.length() : Math.min(text.length(), 1 << random.nextInt(4, 12)));
            int end = Math.min(text.length(), at + random.nextInt(1, 60));
            Matcher token = Pattern.compile("-?[\\d.]+|\"[^\"]{0,30}\"|\\w+").matcher(text);
            byte[] integer = ByteBuffer.allocate(4)
                    .order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                    .putInt(integers[random.nextInt(integers.length)])
                    .array();
            text = switch (random.nextInt(10)) {
                case 0 -> text.substring(0, at);
                case 1 -> text.substring(0, at) + text.substring(end);
                case 2 ->
                    text.substring(0, end)
                            + text.substring(at, end).repeat(random.nextBoolean() ? 1 : 3000)
                            + text.substring(end);
                case 3, 4 ->
                    text.substring(0, at)
                            + (char) (text.charAt(at) ^ (1 << random.nextInt(8)))
                            + text.substring(at + 1);
                case 5, 6 ->
                    text.substring(0, at & -4)
                            + new String(integer, StandardCharsets.ISO_8859_1)
                            + text.substring(Math.min(text.length(), (at & -4) + 4));
                default ->
                    token.find(at)
                            ? text.substring(0, token.start())
                                    + words.get(random.nextInt(words.size()))
                                    + text.substring(token.end())
                            : text;
            };
        }
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }
}
