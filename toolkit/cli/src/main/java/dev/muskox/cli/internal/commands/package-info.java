/** One class for each command. */
package dev.muskox.cli.internal.commands;
