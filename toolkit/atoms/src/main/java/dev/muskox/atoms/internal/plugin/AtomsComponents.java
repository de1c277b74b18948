package dev.muskox.atoms.internal.plugin;

import dev.muskox.atoms.AseLmdb;
import dev.muskox.atoms.AtomSink;
import dev.muskox.atoms.AtomStatistics;
import dev.muskox.atoms.Atoms;
import dev.muskox.atoms.Structure;
import dev.muskox.pipeline.Component;
import dev.muskox.pipeline.Parameter;
import java.util.List;

/** The module's stages in job files. */
public final class AtomsComponents implements Component.Provider {
    @Override
    public List<Component> components() {
        return List.of(
                Component.source(
                        "aselmdb",
                        "The structures of ASE's LMDB files, with an index for each file",
                        Structure.class,
                        List.of(
                                Parameter.required(
                                        "folder", Parameter.Type.PATH, "A folder of .aselmdb files, or one file"),
                                Parameter.optional(
                                        "atom-fields",
                                        Parameter.Type.TEXTS,
                                        "",
                                        "Arrays of a row's data that have values for each atom"),
                                Parameter.optional(
                                        "properties", Parameter.Type.TEXTS, "", "Other arrays of a row's data")),
                        arguments -> AseLmdb.of(arguments.text("folder"))
                                .withAtomFields(arguments.texts("atom-fields").toArray(String[]::new))
                                .withProperties(arguments.texts("properties").toArray(String[]::new))),
                Component.source(
                        "atom-store",
                        "The structures of a Zarr store in nvalchemi's layout",
                        Structure.class,
                        List.of(
                                Parameter.required("store", Parameter.Type.PATH, "What to read"),
                                Parameter.optional(
                                        "per-index", Parameter.Type.INTEGER, "1000", "The structures of one index")),
                        arguments -> Atoms.atomStore(arguments.text("store")).asSource(arguments.integer("per-index"))),
                Component.filter(
                        "atom-statistics",
                        "Moments and extremes of each field's components",
                        Structure.class,
                        Structure.class,
                        List.of(Parameter.required("output", Parameter.Type.PATH, "The Parquet file to write")),
                        arguments -> AtomStatistics.to(arguments.text("output"))),
                Component.sink(
                        "atom-zarr",
                        "A Zarr store in nvalchemi's layout",
                        Structure.class,
                        List.of(
                                Parameter.required("output", Parameter.Type.PATH, "The store to write"),
                                Parameter.optional(
                                        "batch-size",
                                        Parameter.Type.INTEGER,
                                        "1000",
                                        "The structures that a worker holds at once"),
                                Parameter.optional(
                                        "chunk-atoms", Parameter.Type.INTEGER, "32768", "The atoms in a chunk"),
                                Parameter.optional("float32", Parameter.Type.FLAG, "false", "Store single precision")),
                        arguments -> {
                            AtomSink sink = AtomSink.to(arguments.text("output"))
                                    .batchSize(arguments.integer("batch-size"))
                                    .chunkAtoms(arguments.integer("chunk-atoms"));
                            return arguments.flag("float32") ? sink.inFloat32() : sink;
                        }));
    }
}
