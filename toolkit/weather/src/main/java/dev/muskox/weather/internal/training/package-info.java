/** ECMWF's training sets: opening, joining, and reading them as an archive. */
package dev.muskox.weather.internal.training;
