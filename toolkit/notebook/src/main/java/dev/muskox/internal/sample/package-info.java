/** Generates the sample's market, weather and latent states. */
package dev.muskox.internal.sample;
