/** What a chart holds: panels, axes, marks and colours. */
package dev.muskox.plot.internal.marks;
