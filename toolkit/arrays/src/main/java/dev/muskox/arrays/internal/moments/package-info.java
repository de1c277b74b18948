/** Statistical moments for each cell, which workers compute apart and then merge. */
package dev.muskox.arrays.internal.moments;
