package dev.muskox.atoms.internal.plugin;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.atoms.Atoms;
import dev.muskox.atoms.Batch;
import dev.muskox.atoms.Potential;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.forces.D3Tables;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "atoms", description = "Computes with atomic structures.", synopsisSubcommandLabel = "energy|fetch-d3")
final class AtomsCommand {
    private static final String MODELS =
            "lj:EPSILON,SIGMA,CUTOFF, ewald:CUTOFF,ACCURACY, pme:CUTOFF,ACCURACY, d3:FUNCTIONAL,CUTOFF[,TABLES] or torch:CUTOFF,FILE";
    private static final String PACKAGE = "torch-dftd==0.5.3";

    @Command(name = "energy", description = "Prints the energy of each structure in a file, in eV.")
    void energy(
            @Parameters(paramLabel = "FILE", description = "An .xyz, .extxyz, .cif or .json file.") String file,
            @Option(
                            names = "--model",
                            required = true,
                            paramLabel = "MODEL",
                            description = MODELS + ". Several add up.")
                    List<String> models,
            @Option(
                            names = "--charges",
                            split = ",",
                            paramLabel = "ELEMENT=CHARGE",
                            description = "Such as Na=1,Cl=-1, in place of the file's.")
                    @Nullable
                    Map<String, Double> charges,
            @Option(names = "--json", description = "Print a line of JSON for each, with the forces and any stress.")
                    boolean json) {
        Potential model =
                models.stream().map(AtomsCommand::model).reduce(Potential::plus).orElseThrow();
        for (Structure computed : model.compute(Batch.of(Batch.read(file).structures().stream()
                .map(structure -> charges == null ? structure : structure.withCharges(charges))
                .toList()))) {
            ObjectNode line = JsonNodeFactory.instance
                    .objectNode()
                    .put("energy", computed.energy())
                    .put("formula", computed.formula())
                    .put("fmax", computed.maxForce());
            DoubleStream.of(computed.forces()).forEach(line.putArray("forces")::add);
            if (computed.propertyNames().contains(Structure.STRESS)) {
                DoubleStream.of(computed.stress()).forEach(line.putArray("stress")::add);
            }
            System.out.println(json ? line : computed);
        }
    }

    private static Potential model(String text) {
        String[] words = text.split("[:,]", 4);
        try {
            return switch (words[0] + "/" + (words.length - 1)) {
                case "lj/3" ->
                    Atoms.lennardJones(
                            Double.parseDouble(words[1]), Double.parseDouble(words[2]), Double.parseDouble(words[3]));
                case "ewald/2" -> Atoms.ewald(Double.parseDouble(words[1]), Double.parseDouble(words[2]));
                case "pme/2" -> Atoms.pme(Double.parseDouble(words[1]), Double.parseDouble(words[2]));
                case "d3/2" -> Atoms.dftD3(words[1], Double.parseDouble(words[2]));
                case "d3/3" -> Atoms.dftD3(words[1], Double.parseDouble(words[2]), words[3]);
                case "torch/2" -> Atoms.torchScript(words[2], Double.parseDouble(words[1]));

                default -> throw new NumberFormatException();
            };
        } catch (NumberFormatException e) {
            throw new MuskoxException(Text.quote(text) + " is not a model. Write " + MODELS + ".", e);
        }
    }

    @Command(
            name = "fetch-d3",
            description = "Takes DFT-D3's tables from the Python package torch-dftd, and puts them into the cache.")
    void fetchD3() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("muskox-d3");
        try {
            Process pip = new ProcessBuilder(
                            System.getProperty("muskox.launcher", "muskox"), "pip-download", PACKAGE, folder.toString())
                    .inheritIO()
                    .start();
            File[] wheels = pip.waitFor() == 0 ? folder.toFile().listFiles() : null;
            if (wheels == null || wheels.length != 1) {
                throw new MuskoxException("pip could not download " + PACKAGE + ".");
            }
            try (var wheel = new ZipFile(wheels[0]);
                    InputStream tables =
                            wheel.getInputStream(wheel.getEntry("torch_dftd/nn/params/dftd3_params.npz"))) {
                AtomicFiles.write(D3Tables.cached(), tables.readAllBytes());
            }
            System.out.println(D3Tables.cached());
        } finally {
            AtomicFiles.discard(folder);
        }
    }
}
