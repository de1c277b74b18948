/** Submission files: writing them, reading what teams hand in, and settling the periods on which all are scored. */
package dev.muskox.forecast.internal.submissions;
