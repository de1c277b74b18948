/** Finds the messages in GRIB files, and has ECMWF's ecCodes describe and decode them. */
package dev.muskox.weather.internal.grib;
