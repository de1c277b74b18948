/** Finds the optional modules and other services on the class path. */
package dev.muskox.core.internal.plugin;
