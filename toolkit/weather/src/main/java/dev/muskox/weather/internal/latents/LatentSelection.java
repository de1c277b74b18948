package dev.muskox.weather.internal.latents;

import com.fasterxml.jackson.annotation.JsonCreator;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/**
 * Which part of each latent state is read. Networks are saved with it, so its component names are part of their formats.
 *
 * @param key differs between any two selections of a store that give different values
 * @param cells where they lie on the globe, which the key cannot tell for a store with another grid; empty if unknown
 */
public record LatentSelection(
        String key, String cells, List<Integer> channels, List<Integer> levels, boolean normalised) {
    private static final int MOST_LISTED = 8;

    @JsonCreator(mode = JsonCreator.Mode.PROPERTIES)
    public LatentSelection {}

    /** All that 0.1.0 saved. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static LatentSelection ofKey(String key) {
        return new LatentSelection(key, "", List.of(), List.of(), false);
    }

    /** Refuses states that a network which learnt from this selection would misread. */
    public void require(LatentSelection given) {
        if (key.equals(given.key) && (cells.isEmpty() || cells.equals(given.cells))) {
            return;
        }
        throw new MuskoxException("The cnn learnt from " + differences(given) + ". Choose the latents as for the fit.");
    }

    private String differences(LatentSelection given) {
        if (cells.isEmpty()) {
            return "another region, or other channels or levels";
        }
        List<String> found = new ArrayList<>();
        if (!cells.equals(given.cells)) {
            found.add("another region: " + Text.printable(cells) + ", but these states have " + given.cells);
        }
        if (!channels.equals(given.channels)) {
            found.add(contrast("channels", channels, given.channels));
        }
        if (!levels.equals(given.levels)) {
            found.add(contrast("levels", levels, given.levels));
        }
        if (normalised != given.normalised) {
            found.add(normalised ? "normalised() states, but these are raw" : "raw states, but these are normalised()");
        }
        return found.isEmpty()
                ? "a store whose cells are laid out otherwise" + (normalised ? ", or have other running means" : "")
                : String.join("; and from ", found);
    }

    private static String contrast(String kind, List<Integer> learnt, List<Integer> given) {
        return "the " + kind + " " + Text.list(learnt, MOST_LISTED) + ", but these states have "
                + Text.list(given, MOST_LISTED);
    }
}
