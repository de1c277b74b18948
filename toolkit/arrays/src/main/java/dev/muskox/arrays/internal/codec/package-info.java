/** Between a chunk's stored bytes and its values: compressors, filters and checksums. */
package dev.muskox.arrays.internal.codec;
