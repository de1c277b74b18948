/** The walk forward: which days each fit learns from and serves, running the fits, and resuming them. */
package dev.muskox.forecast.internal.run;
