/** Reads NetCDF 3 and 4 as a store, and writes NetCDF 4. */
package dev.muskox.arrays.internal.netcdf;
