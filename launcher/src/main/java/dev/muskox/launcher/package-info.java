/**
 * Prepares what a command needs (the build, Python, the start-up cache) and starts it. The checkout, the archive and pip's package
 * share it. It uses the JDK alone, because it runs from its sources before anything is built.
 */
package dev.muskox.launcher;
