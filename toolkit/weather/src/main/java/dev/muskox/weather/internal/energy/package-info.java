/** From weather at a point to what matters for power: formulas, the sun and solar panels. */
package dev.muskox.weather.internal.energy;
