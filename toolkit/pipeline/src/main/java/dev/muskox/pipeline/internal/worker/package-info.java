/** Takes indices through the stages, on any back end, and measures them. */
package dev.muskox.pipeline.internal.worker;
