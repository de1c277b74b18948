package dev.muskox.forecast.internal.models;

/** A model that needs a native library, which some machines cannot load. */
public interface NativeModel {
    /** Throws a {@code MuskoxException} with the reason and the remedy if it cannot. */
    void loadLibrary();
}
