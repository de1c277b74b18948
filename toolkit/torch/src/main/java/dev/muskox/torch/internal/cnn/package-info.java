/** A CNN for several targets: its fit, file and scores. */
package dev.muskox.torch.internal.cnn;
