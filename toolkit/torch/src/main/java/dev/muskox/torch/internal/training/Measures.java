package dev.muskox.torch.internal.training;

import java.util.Map;

/** What a fit last measured. The gradients are never changed. */
public record Measures(double loss, double learningRate, Map<String, float[]> gradients) {}
