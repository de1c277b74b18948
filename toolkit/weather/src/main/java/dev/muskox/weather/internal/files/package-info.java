/** NetCDF, GRIB and Zarr downloads as an archive, with the period that each sum covers. */
package dev.muskox.weather.internal.files;
