/** Reads and writes a selection of an array, chunk by chunk. */
package dev.muskox.arrays.internal.chunks;
