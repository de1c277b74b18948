package dev.muskox.atoms;

import ai.djl.Model;
import ai.djl.ModelException;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.IValueUtils;
import ai.djl.pytorch.jni.JniUtils;
import dev.muskox.atoms.internal.pairs.PairList;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.process.PyTorchStart;
import dev.muskox.core.internal.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model saved by {@code torch.jit.save}, on the device that MUSKOX_DEVICE names. Its {@code forward(numbers, pairs, vectors)} takes the atomic numbers
 * (int64, [atoms]), every pair within the cutoff in both directions (int64, [2, pairs]), and the vector from each pair's first atom
 * to its second ([pairs, 3]). It returns the energy, or terms that add up to it. Forces and stress come from its gradient.
 * Such a file is a program, so load only one that you trust.
 */
public final class TorchScript implements Potential {
    private static final int MOST_BYTES = 2_000_000_000;

    private final byte[] archive;
    private final String name;
    private final double cutoff;
    private final boolean single;
    private transient @Nullable Model model;

    private TorchScript(byte[] archive, String name, double cutoff, boolean single) {
        this.archive = archive;
        this.name = name;
        this.cutoff = Units.positive(cutoff, "cutoff");
        this.single = single;
    }

    /** The vectors are float64. */
    public static TorchScript of(String file, double cutoff) {
        Path path = UserPaths.of(file);
        try {
            if (Files.size(path) > MOST_BYTES) {
                throw new MuskoxException(file + " is past the limit of 2 GB for a model.");
            }
            var loaded = new TorchScript(Files.readAllBytes(path), file, cutoff, false);
            loaded.model();
            return loaded;
        } catch (IOException e) {
            throw Files.exists(path) ? UserPaths.failure("read", path, e) : UserPaths.notFound(path);
        }
    }

    /** For a model whose weights are float32. */
    public TorchScript inFloat32() {
        var narrow = new TorchScript(archive, name, cutoff, true);
        narrow.model = model();
        return narrow;
    }

    private synchronized Model model() {
        if (model == null) {
            Model fresh = PyTorchStart.engine(PyTorchStart.AUTO)
                    .newModel("potential", PyTorchStart.device(PyTorchStart.AUTO));
            try {
                fresh.load(new ByteArrayInputStream(archive), Map.of("mapLocation", "true"));
            } catch (IOException | ModelException | EngineException e) {
                fresh.close();
                throw new MuskoxException(
                        name + " is not a TorchScript model. Save it with torch.jit.save (" + lastLine(e) + ").", e);
            }
            JniUtils.enableInferenceMode((PtSymbolBlock) fresh.getBlock());
            model = fresh;
        }
        return model;
    }

    @Override
    public double cutoff() {
        return cutoff;
    }

    @Override
    public void add(LiveSystem system) {
        PairList list = system.pairs();
        IntStream.Builder ends = IntStream.builder();
        DoubleStream.Builder components = DoubleStream.builder();
        list.forEach(cutoff, (site, other, vector, _) -> {
            ends.add(list.owners[site]).add(list.owners[other]);
            components
                    .add(vector[0])
                    .add(vector[1])
                    .add(vector[2])
                    .add(-vector[0])
                    .add(-vector[1])
                    .add(-vector[2]);
        });
        // Directed pair p goes from atoms[p] to atoms[p ^ 1].
        int[] atoms = ends.build().toArray();
        double[] vectors = components.build().toArray();
        double[] slopes = differentiate(system, atoms, vectors);
        for (int i = 0; i < slopes.length; i++) {
            system.forces()[3 * atoms[i / 3] + i % 3] += slopes[i];
            system.forces()[3 * atoms[(i / 3) ^ 1] + i % 3] -= slopes[i];
            for (int c = 0; system.wantsStress() && c < 3; c++) {
                system.strain[3 * c + i % 3] += vectors[i - i % 3 + c] * slopes[i];
            }
        }
    }

    /** Adds the energy, and returns its gradient by the vectors, or nothing if no forces are wanted. */
    private double[] differentiate(LiveSystem system, int[] atoms, double[] vectors) {
        Model loaded = model();
        int pairs = atoms.length;
        // DJL's own way to gradients serves one thread at a time, and would switch on dropout. These settings are the
        // thread's.
        JniUtils.getNumThreads();
        JniUtils.setGraphExecutorOptimize(false);
        JniUtils.setGradMode(system.wantsForces());
        try (NDManager manager = loaded.getNDManager().newSubManager()) {
            NDArray input = manager.create(vectors, new Shape(pairs, 3))
                    .toType(single ? DataType.FLOAT32 : DataType.FLOAT64, false);
            input.setRequiresGradient(system.wantsForces());
            var inputs = new NDList(
                    manager.create(IntStream.of(system.numbers).asLongStream().toArray()),
                    manager.create(
                            IntStream.range(0, 2 * pairs)
                                    .mapToLong(i -> atoms[i < pairs ? i : (i - pairs) ^ 1])
                                    .toArray(),
                            new Shape(2, pairs)),
                    input);
            NDArray energy = IValueUtils.forward((PtSymbolBlock) loaded.getBlock(), inputs, true)
                    .getFirst()
                    .sum();
            system.addEnergy(energy.toType(DataType.FLOAT64, false).getDouble());
            if (pairs == 0 || !system.wantsForces()) {
                return new double[0];
            }
            JniUtils.backward((PtNDArray) energy, (PtNDArray) energy.onesLike(), false, false);
            return input.getGradient().toType(DataType.FLOAT64, false).toDoubleArray();
        } catch (EngineException e) {
            throw new MuskoxException(
                    name + " failed: " + lastLine(e) + ". It must have forward(numbers, pairs, vectors), and take "
                            + (single ? "float32." : "float64, or else use inFloat32().")
                            + " A model with no gradient needs withoutForces().",
                    e);
        } finally {
            JniUtils.setGradMode(false);
        }
    }

    /** PyTorch puts the model's whole traceback before the cause. */
    private static String lastLine(Exception problem) {
        List<String> lines = String.valueOf(problem.getMessage())
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
        return Text.printable(lines.stream()
                .filter(line -> line.contains("Error: "))
                .reduce((_, last) -> last)
                .orElse(lines.isEmpty() ? "" : lines.getFirst()));
    }

    @Override
    public String toString() {
        return "TorchScript (" + name + ", cutoff " + cutoff + " A)";
    }
}
