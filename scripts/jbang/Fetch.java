///usr/bin/env jbang "$0" "$@" ; exit $?
//JAVA 25
//DEPS dev.muskox:muskox-notebook:0.1.0
//RUNTIME_OPTIONS --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow

import static dev.muskox.Muskox.fetch;

import dev.muskox.core.MuskoxException;

/** Downloads a bidding zone's market data into a CSV file. It needs no token. */
public class Fetch {
    static void run(String[] args) {
        var market = fetch(args[0], args[1], args[2]);
        market.write(args[3]);
        System.out.println(market.quality());
    }

    public static void main(String[] args) {
        try {
            if (args.length != 4) {
                throw new MuskoxException("Usage: Fetch.java ZONE FROM TO OUTPUT.csv");
            }
            run(args);
        } catch (MuskoxException e) {
            System.err.println("Error: " + e.getMessage());
            System.exit(2);
        }
    }
}
