package dev.muskox.spark.internal.cluster;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.work.Cancellation;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The one Spark context that a process may have. */
public final class Contexts {
    /** The launcher names the toolkit's own jars here, so that a cluster needs nothing but Spark and Java. */
    private static final String JARS = "muskox.jars";

    private static final String MASTER = "spark.master";
    private static final Pattern ON_THIS_MACHINE = Pattern.compile("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+");

    private static @Nullable SparkContext own;
    private static String ownSettings = "";

    private Contexts() {}

    public static synchronized JavaSparkContext get(Map<String, String> options, int workers) {
        String settings = options + " " + workers;
        if (own != null && (own.isStopped() || !settings.equals(ownSettings))) {
            stop();
        }
        scala.Option<SparkContext> running = SparkContext$.MODULE$.getActive();
        if (running.isDefined()) {
            if (own == null && (!options.isEmpty() || workers > 0)) {
                throw new MuskoxException(
                        "A Spark context is running already, so options and workers cannot be set. Leave them out, or stop it.");
            }
            return new JavaSparkContext(running.get());
        }
        try {
            own = new SparkContext(configuration(options, workers));
        } catch (Exception e) {
            Cancellation.check();
            throw new MuskoxException(
                    "Spark cannot start: " + firstLine(e) + " Check spark.master, and that the master is running.");
        }
        ownSettings = settings;
        return new JavaSparkContext(own);
    }

    private static SparkConf configuration(Map<String, String> options, int workers) {
        var conf = new SparkConf();
        options.forEach(conf::set);
        conf.setIfMissing("spark.app.name", "Muskox")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                .setIfMissing(MASTER, workers == 0 ? "local[*]" : "local[" + workers + "]");
        if (workers > 0) {
            conf.setIfMissing("spark.cores.max", String.valueOf(workers));
        }
        if (ON_THIS_MACHINE.matcher(conf.get(MASTER)).matches()) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1");
        }
        if (!conf.get(MASTER).startsWith("local") && System.getProperty(JARS) != null) {
            conf.set(
                    "spark.jars",
                    Stream.concat(
                                    Stream.of(System.getProperty(JARS).split(File.pathSeparator))
                                            .map(jar -> Path.of(jar).toUri().toString()),
                                    Stream.of(conf.get("spark.jars", "")))
                            .collect(Collectors.joining(",")));
        }
        return conf;
    }

    static String firstLine(Throwable failure) {
        return Text.shorten(
                        Secrets.hide(String.valueOf(failure.getMessage())
                                .lines()
                                .findFirst()
                                .orElse("")),
                        400)
                .replaceFirst("[.:]?\\s*$", ".");
    }

    public static synchronized void stop() {
        if (own != null) {
            own.stop();
            own = null;
        }
    }
}
