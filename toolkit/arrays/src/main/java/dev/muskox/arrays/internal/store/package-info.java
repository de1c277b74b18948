/** Bytes by key, from a folder, a zip, memory, HTTP or S3, with their locks and their cache. */
package dev.muskox.arrays.internal.store;
