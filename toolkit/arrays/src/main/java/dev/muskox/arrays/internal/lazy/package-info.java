/** Computes labelled arrays and their reductions piece by piece, in bounded memory. */
package dev.muskox.arrays.internal.lazy;
