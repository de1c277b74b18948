/** The built-in architectures, and trained networks on columns and on latent states. */
package dev.muskox.torch.internal.networks;
