/** A pipeline's chain of stages, and the text of its configuration, log and profile. */
package dev.muskox.pipeline.internal.stages;
