/** Means, moments and medians that merge across workers. */
package dev.muskox.atoms.internal.statistics;
