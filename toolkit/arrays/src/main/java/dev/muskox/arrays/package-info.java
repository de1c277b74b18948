/** Zarr, Icechunk and NetCDF arrays: stores, groups, lazy arrays, and labelled arrays with xarray's verbs. */
package dev.muskox.arrays;
