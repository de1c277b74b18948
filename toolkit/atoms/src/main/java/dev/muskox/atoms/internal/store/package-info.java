/** Structures as the arrays of a Zarr store. */
package dev.muskox.atoms.internal.store;
