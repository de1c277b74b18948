/** A chart as SVG, PNG and live HTML. */
package dev.muskox.plot.internal.draw;
