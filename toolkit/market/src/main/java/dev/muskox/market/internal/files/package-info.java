/** Finds the files behind names and patterns, and sends each to its format's reader. */
package dev.muskox.market.internal.files;
