package dev.muskox.weather.internal.latents;

/**
 * How a dataset's samples were chosen, so that others can be chosen alike without a market table. Networks are saved with
 * it, so its component names are part of their format.
 *
 * @param strict whether each state had arrived by gate closure
 * @param biddingZone empty if unknown
 * @param stepSeconds the length of a sample's period
 */
public record SampleTerms(
        LatentSelection selection, boolean strict, String timeZone, String biddingZone, long stepSeconds) {}
