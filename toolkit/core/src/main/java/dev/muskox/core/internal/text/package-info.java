/** Text for people and from them: numbers, times, warnings and suggestions. */
package dev.muskox.core.internal.text;
