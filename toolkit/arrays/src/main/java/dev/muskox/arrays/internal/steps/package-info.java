/** Collects a pipeline's time steps, and stacks them into Zarr or NetCDF. */
package dev.muskox.arrays.internal.steps;
