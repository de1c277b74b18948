package dev.muskox.arrays.internal.locate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.arrays.internal.store.FolderStore;
import dev.muskox.arrays.internal.store.RemoteOptions;
import dev.muskox.arrays.internal.values.DamagedDataException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.web.Secrets;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whole files by path or address, with the stores' retries and cache. */
public final class Downloads {
    private Downloads() {}

    public static byte[] get(String location, int mostBytes) {
        Matcher parts = Pattern.compile("(\\w+://[^?]*)/([^/?]+)(\\?.*)?").matcher(location.strip());
        String shown = Secrets.plainLocation(location);
        try {
            if (parts.matches()) {
                return Locations.find(
                                parts.group(1) + Objects.requireNonNullElse(parts.group(3), ""),
                                RemoteOptions.DEFAULT,
                                true)
                        .store()
                        .get(URLDecoder.decode(parts.group(2).replace("+", "%2B"), UTF_8), mostBytes)
                        .orElseThrow(() -> new MuskoxException(shown + " does not exist."));
            }
            Path file = UserPaths.of(shown).toAbsolutePath();
            return new FolderStore(Objects.requireNonNullElse(file.getParent(), file))
                    .get(String.valueOf(file.getFileName()), mostBytes)
                    .orElseThrow(() -> UserPaths.notFound(UserPaths.of(shown)));
        } catch (DamagedDataException e) {
            throw new MuskoxException(shown + " is past the limit of " + (mostBytes >> 20) + " MB.", e);
        }
    }
}
