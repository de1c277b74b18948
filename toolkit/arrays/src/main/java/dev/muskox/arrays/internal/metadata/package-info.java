/** The JSON documents of Zarr 2 and 3, and the hierarchy of groups that they make. */
package dev.muskox.arrays.internal.metadata;
