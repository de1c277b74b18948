/** The parts of potentials: Ewald's sums, D3's tables, and sums of potentials. */
package dev.muskox.atoms.internal.forces;
