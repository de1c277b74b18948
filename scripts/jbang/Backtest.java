///usr/bin/env jbang "$0" "$@" ; exit $?
//JAVA 25
//DEPS dev.muskox:muskox-notebook:0.1.0
//RUNTIME_OPTIONS --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow

import static dev.muskox.Muskox.backtest;
import static dev.muskox.Muskox.features;
import static dev.muskox.Muskox.market;
import static dev.muskox.Muskox.model;
import static dev.muskox.Muskox.naive;

import dev.muskox.core.MuskoxException;

/** Backtests a model on a market file, prints the leaderboard, and writes a chart. */
public class Backtest {
    static void run(String[] args) {
        var data = features(market(args[0]), "price_eur_mwh").standard();
        var result = backtest(data, args[1], args[2], naive(), model(args.length > 3 ? args[3] : "boosted"));
        System.out.println(result);
        result.plot().show();
    }

    public static void main(String[] args) {
        try {
            if (args.length < 3 || args.length > 4) {
                throw new MuskoxException("Usage: Backtest.java FILE FROM TO [MODEL]");
            }
            run(args);
        } catch (MuskoxException e) {
            System.err.println("Error: " + e.getMessage());
            System.exit(2);
        }
    }
}
