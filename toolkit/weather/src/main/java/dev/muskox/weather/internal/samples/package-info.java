/** How a dataset of latent states was chosen, as saved networks record it. */
package dev.muskox.weather.internal.samples;
