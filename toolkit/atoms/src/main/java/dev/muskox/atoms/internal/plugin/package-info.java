/** What the module adds to the command line, notebooks and job files. */
package dev.muskox.atoms.internal.plugin;
