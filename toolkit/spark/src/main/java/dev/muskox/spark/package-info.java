/** The Spark back end. */
package dev.muskox.spark;
