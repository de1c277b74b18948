/** Reads an archive's cells, and reduces them to a mean for each feature. */
package dev.muskox.weather.internal.extract;
