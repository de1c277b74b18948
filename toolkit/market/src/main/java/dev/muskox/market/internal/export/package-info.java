/** Lays a time table out as plain rows, with all that a reader needs to make the same table again. */
package dev.muskox.market.internal.export;
