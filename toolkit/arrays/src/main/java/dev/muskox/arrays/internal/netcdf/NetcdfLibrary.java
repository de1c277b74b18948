package dev.muskox.arrays.internal.netcdf;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.process.NativeLibrary;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the netCDF C library, which alone can write dimension scales and an unlimited dimension. It is not thread-safe. */
public final class NetcdfLibrary {
    private static final String VARIABLE = "MUSKOX_NETCDF";
    private static @Nullable NativeLibrary loaded;

    private NetcdfLibrary() {}

    /** Refuses with the way to get it. */
    public static synchronized String version() {
        return library().text("nc_inq_libvers").replaceFirst(" of .*", "");
    }

    private static NativeLibrary library() {
        if (loaded == null) {
            loaded = NativeLibrary.find(VARIABLE, "libnetcdf", List.of(22, 19, 18, 15), "nc_create")
                    .orElseThrow(() -> new MuskoxException("Writing NetCDF needs the netCDF C library, which "
                            + (System.getenv(VARIABLE) != null ? VARIABLE + " does not name" : "is not installed")
                            + ". Run \"sudo apt-get install libnetcdf-dev\" or \"brew install netcdf\", or set "
                            + VARIABLE + " to its file."));
            // After a write has failed, HDF5's own tidying at exit crashes the process.
            if (loaded.has("H5dont_atexit")) {
                loaded.call("H5dont_atexit", ValueLayout.JAVA_INT);
            }
        }
        return loaded;
    }

    /** Calls a function that returns a status. */
    static synchronized int status(String name, Object... arguments) {
        return (Integer) library().call(name, ValueLayout.JAVA_INT, arguments);
    }

    static synchronized String explain(int status) {
        return library().text("nc_strerror", status);
    }
}
