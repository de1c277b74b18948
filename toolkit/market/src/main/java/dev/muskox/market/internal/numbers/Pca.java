package dev.muskox.market.internal.numbers;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;

/**
 * Principal components of standardised columns.
 *
 * <p>Up to 512 columns they are exact. Wider tables are first projected on a seeded random subspace, refined by power
 * iterations (Halko, Martinsson and Tropp, 2011), which finds the components that stand out and approximates the rest.
 *
 * @param loadings for each column, its weight in each component
 */
@SuppressWarnings("ArrayRecordComponent")
public record Pca(Scaler scaler, double[][] loadings) {
    private static final int WIDEST_EXACT = 512;
    private static final int OVERSAMPLING = 10;
    private static final int POWER_ITERATIONS = 4;

    /** A missing value counts as its column's mean. */
    public static Pca fit(double[][] columns, int count) {
        Scaler scaler = Scaler.fit(columns);
        DMatrixRMaj data = standardised(columns, scaler);
        DMatrixRMaj loadings;
        if (columns.length <= Math.max(WIDEST_EXACT, count + OVERSAMPLING)) {
            loadings = leadingAxes(data, count);
        } else {
            DMatrixRMaj basis = subspace(data, count + OVERSAMPLING);
            loadings =
                    CommonOps_DDRM.mult(basis, leadingAxes(CommonOps_DDRM.multTransA(basis, data, null), count), null);
        }
        fixSigns(loadings);
        return new Pca(scaler, loadings.get2DData());
    }

    /** One array for each component. A row without any value stays missing. */
    public double[][] scores(double[][] columns) {
        DMatrixRMaj product = CommonOps_DDRM.multTransA(new DMatrixRMaj(loadings), standardised(columns, scaler), null);
        double[][] scores = new double[product.numRows][product.numCols];
        for (int row = 0; row < product.numCols; row++) {
            int at = row;
            boolean missing = Stream.of(columns).allMatch(column -> Double.isNaN(column[at]));
            for (int k = 0; k < scores.length; k++) {
                scores[k][row] = missing ? Double.NaN : product.get(k, row);
            }
        }
        return scores;
    }

    /** One matrix row for each column of the table. */
    private static DMatrixRMaj standardised(double[][] columns, Scaler scaler) {
        return new DMatrixRMaj(scaler.standardise(columns));
    }

    private static DMatrixRMaj leadingAxes(DMatrixRMaj data, int count) {
        int width = data.numRows;
        DMatrixRMaj covariance = CommonOps_DDRM.multOuter(data, null);
        Cancellation.check();
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(width, true, true);
        if (!eigen.decompose(covariance)) {
            throw new MuskoxException("The principal components did not converge. Check the table for extreme values.");
        }
        List<Integer> largestFirst = IntStream.range(0, width)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -eigen.getEigenvalue(i).real))
                .toList();
        var axes = new DMatrixRMaj(width, count);
        for (int k = 0; k < count; k++) {
            // Beyond the data's rank an axis is rounding noise, and it stays zero.
            if (eigen.getEigenvalue(largestFirst.get(k)).real > 1e-10 * data.numCols) {
                CommonOps_DDRM.insert(eigen.getEigenVector(largestFirst.get(k)), axes, 0, k);
            }
        }
        return axes;
    }

    private static DMatrixRMaj subspace(DMatrixRMaj data, int size) {
        var random = new SplittableRandom(0);
        var basis = new DMatrixRMaj(data.numRows, size);
        Arrays.setAll(basis.data, _ -> random.nextGaussian());
        for (int i = 0; i < POWER_ITERATIONS; i++) {
            Cancellation.check();
            QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(data.numRows, size);
            qr.decompose(CommonOps_DDRM.multTransB(data, CommonOps_DDRM.multTransA(basis, data, null), null));
            basis = qr.getQ(null, true);
        }
        return basis;
    }

    /** An axis has no sign of its own; making its largest loading positive keeps refits comparable. */
    private static void fixSigns(DMatrixRMaj axes) {
        for (int k = 0; k < axes.numCols; k++) {
            double largest = 0;
            for (int i = 0; i < axes.numRows; i++) {
                largest = Math.abs(axes.get(i, k)) > Math.abs(largest) ? axes.get(i, k) : largest;
            }
            CommonOps_DDRM.scaleCol(largest < 0 ? -1 : 1, axes, k);
        }
    }
}
