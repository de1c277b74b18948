/** The Spark context, and the driver's and executors' sides of a job. */
package dev.muskox.spark.internal.cluster;
