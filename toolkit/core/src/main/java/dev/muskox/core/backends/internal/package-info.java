/** Hands work to a back end, and takes the results in order. */
package dev.muskox.core.backends.internal;
