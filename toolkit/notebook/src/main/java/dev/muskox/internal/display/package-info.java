/** Tables, results and stores as HTML and charts. */
package dev.muskox.internal.display;
