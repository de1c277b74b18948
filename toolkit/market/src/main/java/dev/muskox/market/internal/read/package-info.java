/** The options and limits of reading, and the merging of files into one table. */
package dev.muskox.market.internal.read;
