/** Reads CIF, XYZ, ASE's LMDB and NumPy's zips, and writes XYZ. */
package dev.muskox.atoms.internal.files;
