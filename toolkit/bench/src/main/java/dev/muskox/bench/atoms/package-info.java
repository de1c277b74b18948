/** The benchmarks of the optional module atoms, which are compiled only with it. */
package dev.muskox.bench.atoms;
