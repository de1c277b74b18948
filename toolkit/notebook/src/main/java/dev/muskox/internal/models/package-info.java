/** Models by the names that the command line uses. */
package dev.muskox.internal.models;
