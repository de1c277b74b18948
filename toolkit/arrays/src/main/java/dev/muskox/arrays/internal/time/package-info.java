/** Time axes by the CF conventions, in real and model calendars. */
package dev.muskox.arrays.internal.time;
