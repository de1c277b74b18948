/** Features, the contract of a model, ensembles, quantiles, schedules and scores. */
package dev.muskox.forecast;
