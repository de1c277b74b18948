/** Elements in byte arrays, and the indices that select them. */
package dev.muskox.arrays.internal.values;
