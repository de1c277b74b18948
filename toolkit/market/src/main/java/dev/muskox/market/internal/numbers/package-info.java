/** Scaling and principal components. */
package dev.muskox.market.internal.numbers;
