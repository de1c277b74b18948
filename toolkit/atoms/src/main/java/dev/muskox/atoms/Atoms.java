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

    /**
     * The first structure of an .xyz, .extxyz, .cif or .json file.
     *
     * {@snippet :
     * structure("quartz.cif").repeat(2, 2, 2);
     * }
     */
    public static Structure structure(String file) {
        return structures(file).get(0);
    }

    /**
     * All of them.
     *
     * {@snippet :
     * argon.compute(structures("frames.xyz")).energies();
     * }
     */
    public static Batch structures(String file) {
        return Batch.read(file);
    }

    /**
     * The cube of a simple cubic lattice, to {@linkplain Structure#repeat repeat}.
     *
     * {@snippet :
     * simpleCubic("Ar", 3.8).repeat(3, 3, 3);
     * }
     */
    public static Structure simpleCubic(String element, double edge) {
        return cube(element, edge, 0, 0, 0);
    }

    /**
     * The cube of a body-centred lattice.
     *
     * {@snippet :
     * bcc("Fe", 2.87).repeat(4, 4, 4);
     * }
     */
    public static Structure bcc(String element, double edge) {
        return cube(element, edge, 0, 0, 0, 0.5, 0.5, 0.5);
    }

    /**
     * The cube of a face-centred lattice.
     *
     * {@snippet :
     * fcc("Ar", 5.26).repeat(4, 4, 4).thermalised(60, 1);
     * }
     */
    public static Structure fcc(String element, double edge) {
        return cube(element, edge, FACE_CENTRES);
    }

    /**
     * With charges of +1 and -1.
     *
     * {@snippet :
     * rockSalt("Na", "Cl", 5.64);
     * }
     */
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

    /**
     * In eV and Angstrom, for all elements.
     *
     * {@snippet :
     * lennardJones(0.0104, 3.40, 8.5).shifted();
     * }
     */
    public static LennardJones lennardJones(double epsilon, double sigma, double cutoff) {
        return LennardJones.of(epsilon, sigma, cutoff);
    }

    /**
     * The accuracy is a share, such as 1e-6.
     *
     * {@snippet :
     * ewald(8, 1e-6).compute(salt).energy();
     * }
     */
    public static Ewald ewald(double cutoff, double accuracy) {
        return Ewald.of(cutoff, accuracy);
    }

    /**
     * Particle-mesh Ewald, for large cells.
     *
     * {@snippet :
     * argon.plus(pme(10, 1e-5));
     * }
     */
    public static Ewald pme(double cutoff, double accuracy) {
        return ewald(cutoff, accuracy).onMesh();
    }

    /**
     * For "pbe", "pbe0" or "b3lyp", with the tables from {@code ./muskox atoms fetch-d3}.
     *
     * {@snippet :
     * dftD3("pbe0", 20).compute(crystal).forces();
     * }
     */
    public static DftD3 dftD3(String functional, double cutoff) {
        return DftD3.of(DftD3.Damping.of(functional), cutoff);
    }

    /** With the tables in this dftd3_params.npz. */
    public static DftD3 dftD3(String functional, double cutoff, String tables) {
        return DftD3.of(DftD3.Damping.of(functional), cutoff, tables);
    }

    /**
     * A model saved by {@code torch.jit.save}, which sees the pairs within the cutoff.
     *
     * {@snippet :
     * torchScript("model.pt", 5).inFloat32().compute(crystal);
     * }
     */
    public static TorchScript torchScript(String file, double cutoff) {
        return TorchScript.of(file, cutoff);
    }

    /**
     * Relaxation, with a first step of 0.1 and moves of up to 0.2 Angstrom.
     *
     * {@snippet :
     * fire(argon).untilForcesBelow(0.01).run(batch);
     * }
     */
    public static Dynamics fire(Potential potential) {
        return fire(potential, 0.1);
    }

    public static Dynamics fire(Potential potential, double step) {
        return Dynamics.of(potential, new Fire(step, 0.2));
    }

    /**
     * Velocity Verlet, with a step in fs.
     *
     * {@snippet :
     * nve(argon, 5).steps(1000).run(crystal.thermalised(60, 1));
     * }
     */
    public static Dynamics nve(Potential potential, double step) {
        return Dynamics.of(potential, new Langevin(step, 0, 0, 0));
    }

    /**
     * The friction is in 1/fs. For another seed, pass a {@link Langevin} to {@link Dynamics#of}.
     *
     * {@snippet :
     * langevin(argon, 5, 90, 0.01).steps(1000).run(crystal);
     * }
     */
    public static Dynamics langevin(Potential potential, double step, double kelvin, double friction) {
        return Dynamics.of(potential, new Langevin(step, kelvin, friction, USUAL_SEED));
    }

    /**
     * The structures of a Zarr store in nvalchemi's layout, in a folder, a zip file or at an address.
     *
     * {@snippet :
     * atomStore("argon.zarr").batches(32).shuffled(1);
     * }
     */
    public static AtomStore atomStore(String location) {
        return AtomStore.open(ZarrStore.at(location));
    }

    /**
     * Appends to such a store, which it makes if there is none.
     *
     * {@snippet :
     * dynamics.hook(Hooks.snapshot(atomWriter("argon.zarr")).every(10));
     * }
     */
    public static AtomWriter atomWriter(String folder) {
        return AtomWriter.to(folder);
    }

    /**
     * A pipeline's source with an index for each .aselmdb file in the folder, such as OMol25's.
     *
     * {@snippet :
     * aseLmdb("val").write(atomSink("val.zarr")).run();
     * }
     */
    public static AseLmdb aseLmdb(String folder) {
        return AseLmdb.of(folder);
    }

    /**
     * A pipeline's filter that writes each field's statistics as Parquet.
     *
     * {@snippet :
     * aseLmdb("val").filter(atomStatistics("stats.parquet"));
     * }
     */
    public static AtomStatistics atomStatistics(String file) {
        return AtomStatistics.to(file);
    }

    /**
     * A pipeline's sink that writes a Zarr store in nvalchemi's layout.
     *
     * {@snippet :
     * aseLmdb("val").write(atomSink("val.zarr").inFloat32());
     * }
     */
    public static AtomSink atomSink(String folder) {
        return AtomSink.to(folder);
    }

    /**
     * Shares the structures among workers, each of which runs dynamics of its own and keeps its records in the folder.
     *
     * {@snippet :
     * campaign(starts, "runs", () -> fire(argon).untilForcesBelow(0.01)).run();
     * }
     */
    public static Campaign campaign(Dataset starts, String folder, Campaign.Plan plan) {
        return Campaign.of(starts, folder, plan);
    }
}
