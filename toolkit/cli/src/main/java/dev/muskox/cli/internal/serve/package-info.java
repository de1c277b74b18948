/** The HTTP server, and prices as home automation reads them. */
package dev.muskox.cli.internal.serve;
