/** Resumable pipelines of a source, filters and a sink, with their profiles and job files. */
package dev.muskox.pipeline;
