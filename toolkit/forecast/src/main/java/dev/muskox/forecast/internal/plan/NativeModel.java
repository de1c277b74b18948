package dev.muskox.forecast.internal.plan;

import dev.muskox.core.internal.process.MissingLibraryException;
import dev.muskox.forecast.Model;
import java.util.List;

/** What a run asks of a built-in model that needs a native library. */
public abstract class NativeModel {
    /** Throws a {@link MissingLibraryException} with the reason and the remedy if it cannot. */
    protected abstract void loadLibrary();

    /** For a model that gives quantiles itself: the same model at a few levels. Its bands are then calibrated from these. */
    protected List<Model> ownQuantiles() {
        return List.of();
    }
}
