/** Paths, atomic writes, locks and the cache folder, on disks and in buckets. */
package dev.muskox.core.internal.files;
