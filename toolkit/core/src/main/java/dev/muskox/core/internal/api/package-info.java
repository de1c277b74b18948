/** How released classes share their state with the toolkit's other packages, and not with users. */
package dev.muskox.core.internal.api;
