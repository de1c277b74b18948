/** Long work on all cores, with progress and interrupts. */
package dev.muskox.core.internal.work;
