/** From the tables as of an issue time to rows of features. Values reach a feature only through a {@code Snapshot}. */
package dev.muskox.forecast.internal.inputs;
