package dev.muskox.core.internal.api;

/**
 * A released class around state that other packages of the toolkit work on. The method is protected, so users neither see nor
 * complete it. The way back is a constructor that takes the internal type.
 */
public abstract class Wrapper<T> {
    protected abstract T unwrap();
}
