///usr/bin/env jbang "$0" "$@" ; exit $?
//JAVA 25
//DEPS dev.muskox:muskox-notebook:0.1.0
//RUNTIME_OPTIONS --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow

import static dev.muskox.Muskox.latents;

import dev.muskox.core.MuskoxException;
import dev.muskox.weather.Region;

/** Pools latent weather states over a region, such as germany or 47,55,6,15, into a CSV file. */
public class PoolLatents {
    static void run(String[] args) {
        var weather = latents(args[0]).region(Region.parse(args[1])).pool();
        weather.toTimeTable().write(args[2]);
        System.out.println(weather);
    }

    public static void main(String[] args) {
        try {
            if (args.length != 3) {
                throw new MuskoxException("Usage: PoolLatents.java STORE REGION OUTPUT.csv");
            }
            run(args);
        } catch (MuskoxException e) {
            System.err.println("Error: " + e.getMessage());
            System.exit(2);
        }
    }
}
