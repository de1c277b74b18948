/** The one-liners of notebooks and scripts, and the results that they return. {@code Muskox} is the way in. */
package dev.muskox;
