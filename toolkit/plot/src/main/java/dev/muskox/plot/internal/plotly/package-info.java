/** Draws jsplot's figures with Plotly's own script. */
package dev.muskox.plot.internal.plotly;
