/** The arithmetic of cells and coordinates, and the table of elements. */
package dev.muskox.atoms.internal.geometry;
