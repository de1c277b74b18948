/** ERA5 and GFS in their public stores, behind the interface that every source of gridded weather has. */
package dev.muskox.weather.internal.archives;
