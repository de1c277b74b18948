/** The sentences that come with a result: rules, late inputs, and missing or suspect values. */
package dev.muskox.forecast.internal.notes;
