/** The command line's entry points. Its commands and flags are promises, and its classes are not. */
package dev.muskox.cli;
