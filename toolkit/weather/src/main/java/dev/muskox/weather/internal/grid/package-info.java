/** Latitudes and longitudes, and the cells that a region or sites need. */
package dev.muskox.weather.internal.grid;
