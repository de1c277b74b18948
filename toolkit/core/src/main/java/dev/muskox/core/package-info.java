/** The toolkit's exceptions. */
package dev.muskox.core;
