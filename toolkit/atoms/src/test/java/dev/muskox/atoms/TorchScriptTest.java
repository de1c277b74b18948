package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.Python;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TorchScriptTest {
    @TempDir
    Path folder;

    /** The archive that torch.jit.save writes for a module without weights, so that the tests need no Python PyTorch. */
    private String saved(String body) throws IOException {
        String code =
                "class Pairs(Module):\n  __parameters__ = []\n  __buffers__ = []\n  def forward(self: __torch__.Pairs, numbers: Tensor, pairs: Tensor, vectors: Tensor) -> Tensor:\n"
                        + body.indent(4);
        Path file = folder.resolve("model.pt");
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (var entry : Map.of(
                            "version",
                            "3\n",
                            "constants.pkl",
                            "\u0080\u0002).",
                            "data.pkl",
                            "\u0080\u0002c__torch__\nPairs\n)\u0081}(ub.",
                            "code/__torch__.py",
                            code)
                    .entrySet()) {
                zip.putNextEntry(new ZipEntry("model/" + entry.getKey()));
                zip.write(entry.getValue().getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        return file.toString();
    }

    @Test
    void aModelOfPairsEqualsTheSamePotentialInJava() throws IOException {
        TorchScript model = Atoms.torchScript(saved("""
            sixth = torch.pow(torch.div(torch.sum(torch.mul(vectors, vectors), [1]), 6.25), -3)
            chlorine = torch.eq(torch.index_select(numbers, 0, torch.select(pairs, 0, 1)), 17)
            return torch.mul(torch.mul(torch.mul(sixth, torch.sub(sixth, 1)), 0.2), chlorine)"""), 7);
        Structure salt = Examples.skewedSalt(1);
        Examples.assertGradientsFit(model, salt, 1e-6);
        Structure chlorine = Structure.of("Cl", salt.positions()).withCell(salt.cell());
        Structure expected = Atoms.lennardJones(0.1, 2.5, 7).compute(chlorine);
        for (Structure computed : model.compute(Batch.of(chlorine, chlorine, chlorine))) {
            assertThat(computed.energy()).isCloseTo(expected.energy(), within(1e-12));
            assertThat(computed.forces()).containsExactly(expected.forces(), within(1e-12));
        }
        assertThat(model.inFloat32().compute(chlorine).energy())
                .isNotEqualTo(expected.energy())
                .isCloseTo(expected.energy(), within(1e-4));
        assertThat(model.compute(Structure.of("Cl", 0, 0, 0)).energy()).isZero();
    }

    @Test
    void aNetworkThatPyTorchSavedGivesItsEnergyAndForces() {
        Structure molecule = Structure.of("O H H C", 0, 0, 0, 1, 0.1, 0, -0.3, 0.9, 0.2, 0.5, -1.2, 0.8);
        molecule.write(folder + "/molecule.xyz");
        double[] expected = Stream.of(
                        Python.run("nvalchemi", folder, """
            open("network.py", "w").write('''
            import torch
            class Network(torch.nn.Module):
                def __init__(self):
                    super().__init__()
                    self.elements = torch.nn.Embedding(10, 8)
                    self.radial = torch.nn.Sequential(torch.nn.Linear(1, 8), torch.nn.SiLU(), torch.nn.Linear(8, 8))
                    self.readout = torch.nn.Linear(8, 1)
                def forward(self, numbers, pairs, vectors):
                    state = self.elements(numbers)
                    messages = self.radial(vectors.norm(2, dim=1, keepdim=True)) * state[pairs[1]]
                    return self.readout(state.index_add(0, pairs[0], messages).tanh())
            ''')
            import ase.io, network, torch
            torch.manual_seed(1)
            model, atoms = network.Network().double(), ase.io.read("molecule.xyz")
            # PyTorch 2.16 has dropped the public name.
            torch.jit._script.script(model).save("network.pt")
            places = torch.tensor(atoms.positions, requires_grad=True)
            pairs = (1 - torch.eye(4)).nonzero().T
            energy = model(torch.tensor(atoms.numbers), pairs, places[pairs[1]] - places[pairs[0]]).sum()
            energy.backward()
            print(energy.item(), *(-places.grad).ravel().tolist())
            """).strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Structure computed = Atoms.torchScript(folder + "/network.pt", 5).compute(molecule);
        assertThat(computed.energy()).isCloseTo(expected[0], within(1e-12));
        assertThat(computed.forces()).containsExactly(Arrays.copyOfRange(expected, 1, 13), within(1e-12));
    }

    @Test
    void aModelWithNoGradientGivesEnergiesWithoutForces() throws IOException {
        TorchScript counter = Atoms.torchScript(saved("return torch.sum(numbers)"), 3);
        Structure water = Structure.of("O H H", 0, 0, 0, 1, 0, 0, 0, 1, 0);
        assertRefused(() -> counter.compute(water), "withoutForces()");
        assertThat(counter.withoutForces().compute(water).energy()).isEqualTo(10);
    }

    @Test
    void aWrongModelIsExplained() throws IOException {
        String file = saved("return torch.matmul(vectors, vectors)");
        assertRefused(
                () -> Atoms.torchScript(file, 7).compute(Examples.skewedSalt(1)),
                "model.pt failed",
                "cannot be multiplied");
        Files.writeString(Path.of(file), "not a model");
        assertRefused(() -> Atoms.torchScript(file, 7), "is not a TorchScript model");
    }
}
