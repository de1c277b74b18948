/** Submission files: writing them, reading what teams hand in, and ranking all on their common periods. */
package dev.muskox.forecast.internal.submissions;
