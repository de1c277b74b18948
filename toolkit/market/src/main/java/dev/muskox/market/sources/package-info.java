/** Reads market files, and fetches from ENTSO-E, SMARD, Energy-Charts and Open-Meteo. */
package dev.muskox.market.sources;
