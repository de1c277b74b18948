/** Time tables of prices, load, generation and weather, and when each value became available. */
package dev.muskox.market;
