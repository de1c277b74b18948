/** Splits a forecast into a baseline and each input's contribution. */
package dev.muskox.forecast.internal.explain;
