/** Starts or resumes a run, hands out its indices, and saves its progress. */
package dev.muskox.pipeline.internal.run;
