/** Which key and which bytes of a shard hold each chunk. */
package dev.muskox.arrays.internal.layout;
