package dev.muskox.atoms;

import dev.muskox.arrays.ZarrStore;
import java.util.stream.IntStream;

/**
 * The module's one-liners, for {@code import static dev.muskox.atoms.Atoms.*}. Units are eV, Angstrom, amu, fs and K.
 *
 * {@snippet :
 * var argon  = lennardJones(0.0104, 3.40, 8.5);
 * var liquid = langevin(argon, 10, 90, 0.005).steps(2000).run(fcc("Ar", 5.8).repeat(4, 4, 4));
 * }
 */
public final class Atoms {
    private static final long USUAL_SEED = 42;
    private static final double[] FACE_CENTRES = {0, 0, 0, 0, 0.5, 0.5, 0.5, 0, 0.5, 0.5, 0.5, 0};

    private Atoms() {}

    /** The first structure of an .xyz, .extxyz, .cif or .json file. */
    public static Structure structure(String file) {
        return structures(file).get(0);
    }

    /** All of them. */
    public static Batch structures(String file) {
        return Batch.read(file);
    }

    /** The cube of a simple cubic lattice, to {@linkplain Structure#repeat repeat}. */
    public static Structure simpleCubic(String element, double edge) {
        return cube(element, edge, 0, 0, 0);
    }

    public static Structure bcc(String element, double edge) {
        return cube(element, edge, 0, 0, 0, 0.5, 0.5, 0.5);
    }

    public static Structure fcc(String element, double edge) {
        return cube(element, edge, FACE_CENTRES);
    }

    /** With charges of +1 and -1. */
    public static Structure rockSalt(String cation, String anion, double edge) {
        return cube(
                        (cation + " ").repeat(4) + (anion + " ").repeat(4),
                        edge,
                        IntStream.range(0, 24)
                                .mapToDouble(i -> (FACE_CENTRES[i % 12] + (i < 12 ? 0 : 0.5)) % 1)
                                .toArray())
                .withField(Structure.CHARGES, 1, 1, 1, 1, -1, -1, -1, -1);
    }

    private static Structure cube(String symbols, double edge, double... fractions) {
        Cell cell = Cell.cubic(Units.positive(edge, "lattice constant"));
        return Structure.of(symbols, cell.toCartesian(fractions)).withCell(cell);
    }

    public static LennardJones lennardJones(double epsilon, double sigma, double cutoff) {
        return LennardJones.of(epsilon, sigma, cutoff);
    }

    /** The accuracy is a share, such as 1e-6. */
    public static Ewald ewald(double cutoff, double accuracy) {
        return Ewald.of(cutoff, accuracy);
    }

    /** Particle-mesh Ewald, for large cells. */
    public static Ewald pme(double cutoff, double accuracy) {
        return ewald(cutoff, accuracy).onMesh();
    }

    /** For "pbe", "pbe0" or "b3lyp", with the tables from {@code ./muskox atoms fetch-d3}. */
    public static DftD3 dftD3(String functional, double cutoff) {
        return DftD3.of(DftD3.Damping.of(functional), cutoff);
    }

    /** With the tables in this dftd3_params.npz. */
    public static DftD3 dftD3(String functional, double cutoff, String tables) {
        return DftD3.of(DftD3.Damping.of(functional), cutoff, tables);
    }

    /** A model saved by {@code torch.jit.save}, which sees the pairs within the cutoff. */
    public static TorchScript torchScript(String file, double cutoff) {
        return TorchScript.of(file, cutoff);
    }

    /** Relaxation, with a first step of 0.1 and moves of up to 0.2 Angstrom. */
    public static Dynamics fire(Potential potential) {
        return fire(potential, 0.1);
    }

    public static Dynamics fire(Potential potential, double step) {
        return Dynamics.of(potential, new Fire(step, 0.2));
    }

    /** Velocity Verlet, with a step in fs. */
    public static Dynamics nve(Potential potential, double step) {
        return Dynamics.of(potential, new Langevin(step, 0, 0, 0));
    }

    /** The friction is in 1/fs. For another seed, pass a {@link Langevin} to {@link Dynamics#of}. */
    public static Dynamics langevin(Potential potential, double step, double kelvin, double friction) {
        return Dynamics.of(potential, new Langevin(step, kelvin, friction, USUAL_SEED));
    }

    /** The structures of a Zarr store in nvalchemi's layout, in a folder, a zip file or at an address. */
    public static AtomStore atomStore(String location) {
        return AtomStore.open(ZarrStore.at(location));
    }

    /** Appends to such a store, which it makes if there is none. */
    public static AtomWriter atomWriter(String folder) {
        return AtomWriter.to(folder);
    }

    /** A pipeline's source with an index for each .aselmdb file in the folder, such as OMol25's. */
    public static AseLmdb aseLmdb(String folder) {
        return AseLmdb.of(folder);
    }

    /** A pipeline's filter that writes each field's statistics as Parquet. */
    public static AtomStatistics atomStatistics(String file) {
        return AtomStatistics.to(file);
    }

    /** A pipeline's sink that writes a Zarr store in nvalchemi's layout. */
    public static AtomSink atomSink(String folder) {
        return AtomSink.to(folder);
    }

    /** Shares the structures among workers, each of which runs dynamics of its own and keeps its records in the folder. */
    public static Campaign campaign(Dataset starts, String folder, Campaign.Plan plan) {
        return Campaign.of(starts, folder, plan);
    }
}
