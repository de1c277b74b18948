/** Reads, pools and copies a store of latent states. */
package dev.muskox.weather.internal.latents;
