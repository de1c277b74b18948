/** Reads a job file's YAML. */
package dev.muskox.pipeline.internal.jobs;
