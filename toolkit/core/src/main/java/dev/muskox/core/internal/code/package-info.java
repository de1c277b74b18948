/** Finds the user's own code behind a value, to fingerprint it or send it to another process. */
package dev.muskox.core.internal.code;
