/** Arithmetic on arrays that the other steps share. */
package dev.muskox.forecast.internal.numbers;
