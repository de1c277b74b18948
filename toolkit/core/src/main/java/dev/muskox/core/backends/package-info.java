/** Where work runs: in this thread, on threads, or on a cluster. */
package dev.muskox.core.backends;
