/** Latent states, ERA5, GFS, CMIP6, files and training sets, pooled into tables; and pipeline stages for gridded data. */
package dev.muskox.weather;
