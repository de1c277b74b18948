package dev.muskox.forecast.models;

import dev.muskox.forecast.Inputs;
import dev.muskox.forecast.Model;
import dev.muskox.forecast.Predictor;
import java.util.Optional;

/** The value at the same local time on the newest known day of the same weekday: the yardstick of rMAE. */
public final class Naive implements Model {
    @Override
    public String name() {
        return "naive";
    }

    @Override
    public Predictor fit(Inputs inputs, double[] targets) {
        return restore(new byte[0]);
    }

    @Override
    public Predictor restore(byte[] state) {
        return new Predictor() {
            @Override
            public double[] predict(Inputs inputs) {
                return inputs.weekEarlier();
            }

            @Override
            public Optional<byte[]> state() {
                return Optional.of(new byte[0]);
            }
        };
    }

    @Override
    public int minimumDays() {
        return 7;
    }

    @Override
    public String toString() {
        return name();
    }
}
