/** Neural models on DJL's PyTorch, their training hooks, and the pretrained Chronos-2. */
package dev.muskox.torch;
