/** Groups of flags that several commands share. */
package dev.muskox.cli.internal.options;
