package dev.muskox.forecast.internal.saved;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.forecast.internal.models.States;
import dev.muskox.forecast.internal.periods.Issue;
import dev.muskox.forecast.internal.run.Fitted;
import dev.muskox.forecast.internal.run.RowPredictor;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** A fitted forecaster as a zip file: {@code model.json}, and each predictor's state as {@code states/0} and so on. */
public final class ModelFile {

    private static final String INDEX = "model.json";
    private static final String STATES = "states/";
    private static final int MOST_BYTES = 256 << 20;

    @JsonIgnoreProperties(ignoreUnknown = true)
    private record Header(String format, int version) {}

    /** Makes a member's predictor again from its state. {@code kind} is the name of the model that fitted it. */
    public interface Restorer {
        RowPredictor restore(String name, String kind, boolean stabilised, byte[] state);
    }

    private ModelFile() {}

    public static void write(Path file, FittedStages stages) {
        List<Fitted.Single> singles = stages.singles().distinct().toList();
        List<byte[]> states = singles.stream()
                .map(single -> single.predictor()
                        .predictor()
                        .state()
                        .orElseThrow(() -> new MuskoxException("The model " + single.name()
                                + " cannot be saved. Give its predictor a state(), and the model a restore(byte[]).")))
                .toList();
        byte[] index = States.write(FormatTwo.of(stages, singles));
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

    public static FittedStages read(Path file, Restorer restorer) {
        Map<String, byte[]> entries = entries(file);
        byte[] json = entries.get(INDEX);
        Header header = json == null ? null : States.read(json, Header.class);
        if (json == null || header == null || !FormatTwo.FORMAT.equals(header.format())) {
            throw new MuskoxException(file + " is not a saved Muskox model.");
        }
        if (header.version() < 1 || header.version() > FormatTwo.VERSION) {
            throw new MuskoxException(file + " has version " + header.version()
                    + " of the model format, and this Muskox reads up to version " + FormatTwo.VERSION
                    + ". Use a newer Muskox.");
        }
        try {
            FormatTwo index = header.version() == 1
                    ? States.read(json, FormatOne.class).upgraded()
                    : States.read(json, FormatTwo.class);
            FittedStages stages = index.restore(member -> {
                byte[] state = entries.get(STATES + member.state());
                if (state == null) {
                    throw new MuskoxException(file + " is damaged or cut short: it lacks the fit of "
                            + Text.printable(member.name()) + ".");
                }
                return restorer.restore(member.name(), member.kind(), member.stabilised(), state);
            });
            if (stages.byHorizon().isEmpty()
                    || stages.singles()
                            .anyMatch(single ->
                                    single.range().first() < 1 || single.range().last() > Issue.LONGEST_HORIZON)) {
                throw new MuskoxException(file + " is damaged: its horizons cannot be right.");
            }
            return stages;
        } catch (RuntimeException e) {
            throw e instanceof MuskoxException ? e : inconsistent(file, e);
        }
    }

    public static MuskoxException inconsistent(Path file, RuntimeException cause) {
        return new MuskoxException(
                file + " cannot forecast: its parts do not fit each other (" + Text.printable(cause.toString())
                        + "). It may have been edited.",
                cause);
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
