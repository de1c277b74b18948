/** Buckets as a {@link java.nio.file.FileSystem}, so that whatever takes a path takes an s3:// address. */
package dev.muskox.arrays.internal.bucket;
