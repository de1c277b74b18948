package dev.muskox.market.internal.numbers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.Python;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PcaTest {
    /** 40 columns take the exact path and 600 the randomised one. */
    @ParameterizedTest
    @ValueSource(ints = {40, 600})
    void scoresEqualNumpys(int width, @TempDir Path folder) {
        double[] numbers = Python.numbers(folder, """
                import numpy as np
                rng = np.random.default_rng(0)
                x = rng.normal(size=(100, 3)) * [5, 3, 2] @ rng.normal(size=(3, %d)) + 7
                x += rng.normal(size=x.shape)
                z = (x - x.mean(0)) / x.std(0, ddof=1)
                axes = np.linalg.svd(z, full_matrices=False)[2][:3]
                axes *= np.sign(axes[range(3), abs(axes).argmax(1)])[:, None]
                print(*x.T.ravel(), *(axes @ z.T).ravel())
                """.formatted(width));
        double[][] all = IntStream.range(0, width + 3)
                .mapToObj(c -> Arrays.copyOfRange(numbers, 100 * c, 100 * c + 100))
                .toArray(double[][]::new);
        double[][] columns = Arrays.copyOf(all, width);
        double[][] scores = Pca.fit(columns, 3).scores(columns);
        for (int k = 0; k < 3; k++) {
            assertThat(scores[k]).containsExactly(all[width + k], within(1e-6));
        }
    }
}
