/** Guards a stage's output, and holds the files that wait to be published in it. */
package dev.muskox.pipeline.internal.output;
