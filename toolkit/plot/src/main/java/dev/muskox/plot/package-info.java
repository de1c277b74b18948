/** Charts that know no domain type. */
package dev.muskox.plot;
