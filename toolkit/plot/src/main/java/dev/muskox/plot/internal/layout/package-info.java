/** From values to pixels: scales, ticks, and thinning of long series. */
package dev.muskox.plot.internal.layout;
