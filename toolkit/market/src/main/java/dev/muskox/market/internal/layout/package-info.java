/** Gives a sheet's columns their names and units, by what each publisher calls them. */
package dev.muskox.market.internal.layout;
