/** Safe HTML, and where a page is shown. */
package dev.muskox.plot.internal.page;
