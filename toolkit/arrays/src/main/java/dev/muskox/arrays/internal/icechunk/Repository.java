package dev.muskox.arrays.internal.icechunk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.muskox.arrays.internal.store.DeniedException;
import dev.muskox.arrays.internal.store.Store;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files of an Icechunk repository, in format 1 or 2: https://icechunk.io/en/latest/reference/spec/. */
final class Repository {
    static final int ID_BYTES = 12;
    static final int SNAPSHOT = 1;
    static final int MANIFEST = 2;
    private static final int INFO = 6;
    private static final byte[] MAGIC = "ICE🧊CHUNK".getBytes(UTF_8);
    private static final int HEADER = 39;
    private static final int LARGEST = 512 << 20;
    private static final String BASE_32 = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    private static final String ID = "[" + BASE_32 + "]{20}";
    // The fields of the schema's tables Repo and Ref.
    private static final int TAGS = 1;
    private static final int BRANCHES = 2;
    private static final int SNAPSHOTS = 4;
    private static final int STATUS = 5;
    private static final int OFFLINE = 2;

    final Store store;

    Repository(Store store) {
        this.store = store;
    }

    /** The id of the snapshot that a branch, a tag or an id names. Empty if this is no repository. */
    Optional<String> resolve(String version) {
        Optional<byte[]> info = probe("repo");
        if (info.isPresent()) {
            return Optional.of(guarded("repo", () -> inInfo(parse("repo", info.get(), INFO), version)));
        }
        if (probe("refs/branch.main/ref.json").isEmpty()) {
            return Optional.empty();
        }
        boolean plain = version.matches("[^/]+");
        return Optional.of(Stream.of("refs/branch." + version + "/ref.json", "refs/tag." + version + "/ref.json")
                .filter(key -> plain
                        && (key.startsWith("refs/branch")
                                || probe(key + ".deleted").isEmpty()))
                .flatMap(key -> probe(key).stream())
                .findFirst()
                .map(ref -> Pattern.compile("\"(" + ID + ")\"")
                        .matcher(new String(ref, UTF_8))
                        .results()
                        .findFirst()
                        .orElseThrow(() -> damaged("refs"))
                        .group(1))
                .or(() -> Optional.of(version).filter(id -> id.matches(ID)))
                .orElseThrow(() ->
                        new MuskoxException(store + " has no branch, tag or snapshot " + Text.quote(version) + ".")));
    }

    private String inInfo(FlatTable info, String version) {
        if (info.table(STATUS).unsignedByte(0) == OFFLINE) {
            throw new MuskoxException(store + " has been taken offline: "
                    + Text.quote(info.table(STATUS).text(2)) + ".");
        }
        Map<String, Integer> references = new LinkedHashMap<>();
        Stream.of(BRANCHES, TAGS)
                .flatMap(field -> info.tables(field).stream())
                .forEach(ref -> references.putIfAbsent(Text.printable(ref.text(0)), ref.integer(1)));
        Integer index = references.get(version);
        if (index == null && !version.matches(ID)) {
            throw Suggestions.unknown("branch or tag in " + store + " named", version, references.keySet());
        }
        return index == null ? version : name(info.tables(SNAPSHOTS).get(index).struct(0, ID_BYTES));
    }

    /** Some servers say "forbidden" for what does not exist. */
    private Optional<byte[]> probe(String key) {
        try {
            return guarded(key, () -> store.get(key, LARGEST));
        } catch (DeniedException e) {
            return Optional.empty();
        }
    }

    FlatTable read(String key, int type) {
        return guarded(key, () -> parse(key, store.get(key, LARGEST).orElseThrow(() -> missing(key)), type));
    }

    private FlatTable parse(String key, byte[] file, int type) {
        if (file.length < HEADER
                || !Arrays.equals(file, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
                || file[HEADER - 2] != type
                || (file[HEADER - 1] & ~1) != 0) {
            throw damaged(key);
        }
        if (file[HEADER - 3] != 1 && file[HEADER - 3] != 2) {
            throw new MuskoxException(
                    store + " has Icechunk format " + file[HEADER - 3] + ", and Muskox reads 1 and 2.");
        }
        InputStream payload = new ByteArrayInputStream(file, HEADER, file.length - HEADER);
        try (InputStream in = file[HEADER - 1] == 1 ? new ZstdInputStreamNoFinalizer(payload) : payload) {
            byte[] bytes = in.readNBytes(LARGEST);
            if (in.read() >= 0) {
                throw new MuskoxException(store + "/" + key + " is past the limit of 512 MB for Icechunk's metadata.");
            }
            return FlatTable.root(bytes);
        } catch (IOException e) {
            throw damaged(key);
        }
    }

    <T> T guarded(String key, Supplier<T> work) {
        try {
            return work.get();
        } catch (IndexOutOfBoundsException | DamagedDataException e) {
            throw damaged(key);
        }
    }

    MuskoxException missing(String key) {
        return new MuskoxException(
                store + "/" + key + " is missing. The copy is incomplete, or this version has expired.");
    }

    MuskoxException damaged(String key) {
        return new MuskoxException(
                store + "/" + key + " is damaged: it is not what Icechunk writes. Copy or download it again.");
    }

    /** Crockford's base 32, filled up with zero bits. */
    static String name(byte[] id) {
        BigInteger bits = new BigInteger(1, id).shiftLeft(4);
        return IntStream.range(0, 20)
                .mapToObj(i -> String.valueOf(
                        BASE_32.charAt(bits.shiftRight(5 * (19 - i)).intValue() & 31)))
                .collect(Collectors.joining());
    }
}
