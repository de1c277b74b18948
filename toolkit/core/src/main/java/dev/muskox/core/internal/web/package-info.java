/** HTTP with retries, proxies and resumed transfers, which keeps credentials out of messages. */
package dev.muskox.core.internal.web;
