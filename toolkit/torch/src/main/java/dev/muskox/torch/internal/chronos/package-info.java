/** Chronos-2: getting its weights, and running its network. */
package dev.muskox.torch.internal.chronos;
