package dev.muskox.market;

/** What to do where two rows or files give different values for the same column and time. */
public enum Conflicts {
    REFUSE,
    KEEP_FIRST,
    KEEP_LAST
}
