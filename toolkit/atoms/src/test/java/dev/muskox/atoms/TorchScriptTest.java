package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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
