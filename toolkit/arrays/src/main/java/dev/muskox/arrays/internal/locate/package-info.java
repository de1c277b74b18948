/** From a path or address to a store: downloads, archives and the choice of store. */
package dev.muskox.arrays.internal.locate;
