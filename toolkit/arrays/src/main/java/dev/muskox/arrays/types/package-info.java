/** The types of an array's elements. */
package dev.muskox.arrays.types;
