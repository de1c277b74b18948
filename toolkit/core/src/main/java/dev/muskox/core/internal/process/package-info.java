/** Starts other programs, and loads native libraries. */
package dev.muskox.core.internal.process;
