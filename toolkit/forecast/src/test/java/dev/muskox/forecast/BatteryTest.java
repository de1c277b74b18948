package dev.muskox.forecast;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.Python;
import dev.muskox.forecast.internal.numbers.ArrayMath;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class BatteryTest {
    @Test
    void schedulesEarnWhatAnIntegerProgramDoes(@TempDir Path folder) throws IOException {
        var random = new SplittableRandom(7);
        List<double[]> cases = new ArrayList<>();
        DoubleStream.Builder earnings = DoubleStream.builder();
        for (int trial = 0; trial < 60; trial++) {
            var battery = new Battery(
                    random.nextDouble(0.2, 3),
                    trial % 5 == 0 ? 2 : random.nextDouble(0.1, 8),
                    trial % 4 == 0 ? 1 : random.nextDouble(0.5, 1));
            double hours = trial % 3 == 0 ? 0.25 : 1;
            double mean = random.nextDouble(-30, 60);
            double[] prices = DoubleStream.generate(() -> random.nextGaussian(mean, 25))
                    .limit(25)
                    .toArray();
            double[] sold = battery.schedule(prices, Duration.ofMinutes((long) (60 * hours)));
            double charge = 0;
            for (double amount : sold) {
                charge -= amount * Math.pow(battery.efficiency(), amount > 0 ? -0.5 : 0.5);
                assertThat(Math.abs(amount)).isLessThanOrEqualTo(battery.powerMw() * hours + 1e-8);
                assertThat(charge).isBetween(-1e-8, battery.capacityMwh() + 1e-8);
            }
            assertThat(charge).isCloseTo(0, within(1e-8));
            earnings.add(ArrayMath.dot(sold, prices, 0, prices.length));
            cases.add(DoubleStream.concat(
                            DoubleStream.of(battery.powerMw() * hours, battery.capacityMwh(), battery.efficiency()),
                            DoubleStream.of(prices))
                    .toArray());
        }
        Tables.write(folder, cases.toArray(double[][]::new));
        assertThat(earnings.build().toArray()).containsExactly(Python.numbers(folder, """
                import numpy as np
                from scipy.optimize import Bounds, LinearConstraint, milp
                results = []
                for step, capacity, efficiency, *prices in np.loadtxt('rows.txt'):
                    n, way = len(prices), efficiency ** 0.5
                    one, none, sums = np.eye(n), np.zeros((n, n)), np.tri(n)
                    rules = [
                        LinearConstraint(np.hstack([sums * way, -sums / way, none]), 0, [capacity] * (n - 1) + [0]),
                        LinearConstraint(np.hstack([one, none, -step * one]), ub=0),
                        LinearConstraint(np.hstack([none, one, step * one]), ub=step),
                    ]
                    costs = np.r_[prices, -np.array(prices), np.zeros(n)]
                    best = milp(costs, constraints=rules, integrality=[0] * 2 * n + [1] * n, bounds=Bounds(0, [step] * 2 * n + [1] * n), options={'mip_rel_gap': 0})
                    results.append(-best.fun)
                print(*results)
                """), within(1e-3));
    }

    @Test
    void aForecastEarnsAShareOfPerfectForesight() {
        Table value = Tables.backtest(
                        Oracle.market(_ -> 0),
                        "2023-10-25",
                        "2023-10-31",
                        Oracle.biased("exact", 0),
                        new Oracle("flat", (_, _) -> 50.0),
                        new Oracle("upside down", (_, price) -> 100 - price))
                .value(new Battery(1, 2, 0.9));
        assertThat(value.stringColumn("model").asList())
                .containsExactly("perfect foresight", "exact", "flat", "upside down");
        assertThat(value.doubleColumn("share").asDoubleArray()).startsWith(1, 1, 0);
        assertThat(value.doubleColumn("share").get(3)).isNegative();
    }

    @Test
    void impossibleBatteriesAreRefused() {
        assertRefused(() -> new Battery(1, 2, 90), "such as 0.9");
        assertRefused(() -> new Battery(Double.NaN, 2, 0.9), "power");
        assertRefused(
                () -> new Battery(1, 2, 0.9).schedule(new double[] {Double.NaN}, Duration.ofHours(1)),
                "a price for each");
    }
}
