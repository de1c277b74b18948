/** Results as text, CSV and JSON. */
package dev.muskox.cli.internal.output;
