/** Reads an Icechunk repository's snapshot as a store. */
package dev.muskox.arrays.internal.icechunk;
