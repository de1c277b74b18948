/** A run's record in SQLite, and its accumulators' states. */
package dev.muskox.pipeline.internal.database;
