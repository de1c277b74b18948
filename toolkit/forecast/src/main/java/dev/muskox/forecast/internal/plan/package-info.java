/** From the user's forecasters to the plan that a run follows. */
package dev.muskox.forecast.internal.plan;
