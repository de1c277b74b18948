/** The members of the recommended ensemble. */
package dev.muskox.torch.internal.best;
