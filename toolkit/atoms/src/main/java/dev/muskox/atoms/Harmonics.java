package dev.muskox.atoms;

import dev.muskox.atoms.internal.geometry.XyzArrays;
import dev.muskox.core.MuskoxException;
import java.util.function.Function;

/**
 * Real spherical harmonics and Gaussian multipole densities, up to l = 2. Each takes flat vectors, and gives for each
 * (l + 1)^2 values, ordered by l and then by m from -l to l.
 */
public final class Harmonics {
    private static final double ROOT_4_PI = Math.sqrt(4 * Math.PI);
    /** Keeps the origin from dividing by zero. */
    private static final double TINY = 1e-30;

    /** The real and the imaginary parts. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Transform(double[] real, double[] imaginary) {}

    private Harmonics() {}

    /** Orthonormal on the sphere. Only a vector's direction counts, and at the origin all but the first are 0. */
    public static double[] of(double[] vectors, int highestL) {
        return scaled(vectors, highestL, (_, _) -> 1);
    }

    /** sqrt(4 pi) (2 pi sigma^2)^(-3/2) Y(direction) exp(-r^2 / (2 sigma^2)). For l = 0 it integrates to 1. */
    public static double[] gaussianDensity(double[] positions, double sigma, int highestL) {
        double norm = ROOT_4_PI * Math.pow(2 * Math.PI * Units.positive(sigma, "sigma") * sigma, -1.5);
        return scaled(positions, highestL, (_, squared) -> norm * Math.exp(-squared / (2 * sigma * sigma)));
    }

    /** (i/2)^l sqrt(4 pi) Y(direction) exp(-k^2 sigma^2 / 2). Only for l = 0 is that the true transform of the density. */
    public static Transform gaussianTransform(double[] waveVectors, double sigma, int highestL) {
        Units.positive(sigma, "sigma");
        Function<double[], double[]> withFactors = byL -> scaled(
                waveVectors, highestL, (l, squared) -> byL[l] * ROOT_4_PI * Math.exp(-squared * sigma * sigma / 2));
        return new Transform(
                withFactors.apply(new double[] {1, 0, -0.25}), withFactors.apply(new double[] {0, 0.5, 0}));
    }

    private interface Radial {
        double at(int l, double squared);
    }

    private static double[] scaled(double[] vectors, int highestL, Radial radial) {
        if (highestL < 0 || highestL > 2 || vectors.length % 3 != 0) {
            throw new MuskoxException("Harmonics take three numbers for each vector, and an l from 0 to 2.");
        }
        int count = (highestL + 1) * (highestL + 1);
        double[] all = new double[vectors.length / 3 * count];
        for (int i = 0; i < vectors.length / 3; i++) {
            double squared = XyzArrays.squared(vectors, i);
            double length = Math.sqrt(squared + TINY);
            double x = vectors[3 * i] / length;
            double y = vectors[3 * i + 1] / length;
            double z = vectors[3 * i + 2] / length;
            double first = Math.sqrt(3);
            double second = Math.sqrt(15);
            double[] values = {
                1,
                first * y,
                first * z,
                first * x,
                second * x * y,
                second * y * z,
                Math.sqrt(1.25) * (2 * z * z - x * x - y * y),
                second * x * z,
                second / 2 * (x * x - y * y)
            };
            for (int k = 0; k < count; k++) {
                all[i * count + k] = values[k] / ROOT_4_PI * radial.at((int) Math.sqrt(k), squared);
            }
        }
        return all;
    }
}
