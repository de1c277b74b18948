/** Trains a DJL block: settings, batches, the loop and its hooks. */
package dev.muskox.torch.internal.training;
