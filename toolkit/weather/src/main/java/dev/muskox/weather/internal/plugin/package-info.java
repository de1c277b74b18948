/** The module's stages, for job files. */
package dev.muskox.weather.internal.plugin;
