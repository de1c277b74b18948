package dev.muskox.spark;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.backends.Backend;
import dev.muskox.core.internal.code.Parcel;
import dev.muskox.core.internal.text.Text;
import dev.muskox.spark.internal.cluster.Contexts;
import dev.muskox.spark.internal.cluster.SparkSession;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Runs tasks on Apache Spark: in this process by default, or on the cluster that the option "spark.master" or
 * spark-submit names. A context that is running already is used as it is. Your classes and a notebook's variables travel with the work.
 *
 * {@snippet :
 * Backend cluster = Backends.named("spark").option("spark.master", "spark://head:7077").option("spark.executor.memory", "8g");
 * }
 */
public final class SparkBackend implements Backend {
    private final Map<String, String> options;
    private final int workers;

    public SparkBackend() {
        this(Map.of(), 0);
    }

    private SparkBackend(Map<String, String> options, int workers) {
        this.options = options;
        this.workers = workers;
    }

    /** Stops the context that this back end started, which otherwise serves later runs until Java ends. */
    public static void stop() {
        Contexts.stop();
    }

    @Override
    public String name() {
        return "spark";
    }

    @Override
    public String description() {
        return "Apache Spark, here or on a cluster";
    }

    @Override
    public Optional<String> obstacle() {
        try {
            Class.forName("org.apache.spark.SparkConf", false, getClass().getClassLoader());
            return Optional.empty();
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.of("Put Spark 4 on the class path, or start with spark-submit.");
        }
    }

    @Override
    public boolean isPreferred() {
        return Boolean.getBoolean("SPARK_SUBMIT");
    }

    /** The number of cores to take. */
    @Override
    public Backend workers(int count) {
        if (count < 1) {
            throw new MuskoxException("Spark needs at least 1 worker, not " + count + ".");
        }
        return new SparkBackend(options, count);
    }

    /** Any of Spark's own settings. */
    @Override
    public Backend option(String option, String value) {
        if (!option.startsWith("spark.")) {
            throw new MuskoxException(
                    "Spark's options start with \"spark.\", such as spark.master; got " + Text.quote(option) + ".");
        }
        Map<String, String> all = new TreeMap<>(options);
        all.put(option, value);
        return new SparkBackend(all, workers);
    }

    @Override
    public <T, R> Session<T, R> start(Work<T, R> work) {
        var parcel = new Parcel(work);
        return new SparkSession<>(Contexts.get(options, workers), parcel);
    }

    /** Without the options, which may hold credentials. */
    @Override
    public String toString() {
        return name() + (workers == 0 ? "" : " with " + Text.count(workers, "worker"));
    }
}
