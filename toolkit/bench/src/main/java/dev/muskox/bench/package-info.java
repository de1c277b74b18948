/** The commands {@code bench} and {@code accuracy}. The Python peers are in {@code scripts/benchmarks}. */
package dev.muskox.bench;
