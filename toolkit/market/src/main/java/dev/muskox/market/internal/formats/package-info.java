/** From workbooks, JSON, XML, HTML and Parquet to a sheet of cells. */
package dev.muskox.market.internal.formats;
