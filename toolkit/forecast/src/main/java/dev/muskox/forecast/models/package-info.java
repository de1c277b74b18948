/** The built-in models that need no PyTorch. */
package dev.muskox.forecast.models;
