/** From wide tables, dates in titles and nested records to the flat table that {@code sheet} reads. */
package dev.muskox.market.internal.shape;
