package dev.muskox.forecast;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.AtomicFiles;
import dev.muskox.core.internal.Text;
import dev.muskox.core.internal.UserPaths;
import dev.muskox.forecast.internal.States;
import dev.muskox.market.internal.Pca;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** A fitted forecaster as a zip file: {@code model.json}, and each predictor's state as {@code states/0} and so on. */
final class ModelFile {
    private static final String FORMAT = "muskox-model";
    private static final int VERSION = 1;
    private static final String INDEX = "model.json";
    private static final String STATES = "states/";
    private static final int MOST_BYTES = 256 << 20;

    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Header(String format, int version) {}

    private record Index(
            String format,
            int version,
            FittedForecaster.Origin origin,
            Node model,
            @Nullable QuantileRule quantiles) {}

    /** Either a member or a weighted mean of parts. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Node(String name, @Nullable Member member, List<Node> parts, double[] weights) {}

    private record Member(
            String kind,
            boolean stabilised,
            FeatureList features,
            List<String> used,
            Map<String, Pca> axes,
            int state) {}

    private ModelFile() {}

    static void write(Path file, FittedForecaster fitted) {
        List<byte[]> states = new ArrayList<>();
        byte[] index = States.write(new Index(FORMAT, VERSION, fitted.origin, node(fitted.part, states), fitted.rule));
        if (index.length + states.stream().mapToLong(state -> state.length).sum() > MOST_BYTES) {
            throw tooLarge(file);
        }
        AtomicFiles.write(
                file,
                out -> {
                    var zip = new ZipOutputStream(out);
                    for (int i = -1; i < states.size(); i++) {
                        var entry = new ZipEntry(i < 0 ? INDEX : STATES + i);
                        // The same fit gives the same bytes.
                        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                        zip.putNextEntry(entry);
                        zip.write(i < 0 ? index : states.get(i));
                    }
                    zip.finish();
                },
                true);
    }

    private static Node node(Part part, List<byte[]> states) {
        return switch (part) {
            case Part.Blend blend ->
                new Node(
                        blend.name(),
                        null,
                        blend.parts().stream().map(each -> node(each, states)).toList(),
                        blend.weights());
            case Part.Single single -> {
                states.add(single.fit()
                        .predictor()
                        .state()
                        .orElseThrow(() -> new MuskoxException("The model " + single.name()
                                + " cannot be saved. Give its predictor a state(), and the model a restore(byte[]).")));
                var member = new Member(
                        single.kind(),
                        single.stabilised(),
                        single.features(),
                        single.fit().used(),
                        single.fit().axes(),
                        states.size() - 1);
                yield new Node(single.name(), member, List.of(), new double[0]);
            }
        };
    }

    static FittedForecaster read(Path file, List<Model> models) {
        Map<String, byte[]> entries = entries(file);
        byte[] json = entries.get(INDEX);
        Header header = json == null ? null : States.read(json, Header.class);
        if (json == null || header == null || !FORMAT.equals(header.format())) {
            throw new MuskoxException(file + " is not a saved Muskox model.");
        }
        if (header.version() != VERSION) {
            throw new MuskoxException(file + " has version " + header.version()
                    + " of the model format, and this Muskox reads version " + VERSION + ". Use a newer Muskox.");
        }
        Index index = States.read(json, Index.class);
        return new FittedForecaster(
                index.origin(), part(file, index.model(), entries, models), index.quantiles(), List.of());
    }

    private static Part part(Path file, Node node, Map<String, byte[]> entries, List<Model> models) {
        Member member = node.member();
        if (member == null) {
            return new Part.Blend(
                    node.name(),
                    node.parts().stream()
                            .map(each -> part(file, each, entries, models))
                            .toList(),
                    node.weights());
        }
        byte[] state = entries.get(STATES + member.state());
        if (state == null) {
            throw new MuskoxException(
                    file + " is damaged or cut short: it lacks the fit of " + Text.printable(node.name()) + ".");
        }
        // Every window of LEAR is restored alike.
        UnaryOperator<String> family = name -> name.replaceFirst("^lear:\\d+$", "lear");
        Model model = Stream.concat(models.stream().filter(given -> given.name().equals(node.name())), models.stream())
                .map(given -> Variant.of(given).base())
                .filter(given -> family.apply(given.name()).equals(family.apply(member.kind())))
                .findFirst()
                .orElseThrow(
                        () -> new MuskoxException(
                                file + " holds a fit of " + Text.quote(member.kind())
                                        + ", which only that model can restore. Pass it too, as in load(file, model); cnn needs its latents."));
        Predictor predictor = (member.stabilised() ? model.stabilised() : model).restore(state);
        return new Part.Single(
                node.name(),
                member.kind(),
                member.stabilised(),
                member.features(),
                new Frame.Fit(predictor, member.used(), member.axes()));
    }

    /** Read as a stream, because only then is each entry's checksum checked. */
    private static Map<String, byte[]> entries(Path file) {
        Map<String, byte[]> entries = new HashMap<>();
        try (var zip = new ZipInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            int room = MOST_BYTES;
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                byte[] bytes = zip.readNBytes(room + 1);
                room -= bytes.length;
                if (room < 0) {
                    throw tooLarge(file);
                }
                entries.put(entry.getName(), bytes);
            }
        } catch (NoSuchFileException e) {
            throw UserPaths.notFound(file);
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw new MuskoxException(file + " is damaged or cut short.", e);
        } catch (IOException e) {
            throw UserPaths.failure("read", file, e);
        }
        return entries;
    }

    private static MuskoxException tooLarge(Path file) {
        return new MuskoxException(
                file + ": a saved model may hold up to " + (MOST_BYTES >> 20) + " MB before compression.");
    }
}
