/** What hooks share: their schedule, and their logs. */
package dev.muskox.atoms.internal.hooks;
