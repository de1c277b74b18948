/** Finds the pairs of atoms within a cutoff, and loops over them. */
package dev.muskox.atoms.internal.pairs;
