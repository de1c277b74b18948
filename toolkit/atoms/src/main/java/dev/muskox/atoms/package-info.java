/** Batched molecular dynamics: structures, potentials, integrators, hooks and stores. {@code Atoms} is the way in. */
package dev.muskox.atoms;
