package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Keeps structures in memory, up to a capacity past which it refuses them. */
public final class MemorySink implements Consumer<Structure> {
    private final int capacity;
    private final List<Structure> kept = new ArrayList<>();

    public MemorySink(int capacity) {
        this.capacity = Units.atLeastOne(capacity, "capacity");
    }

    @Override
    public synchronized void accept(Structure structure) {
        if (kept.size() == capacity) {
            throw new MuskoxException("The sink is full, at " + Text.count(capacity, "structure")
                    + ". Give it a larger capacity, or take fewer snapshots.");
        }
        kept.add(structure);
    }

    /** In the order in which they came. */
    public synchronized Batch batch() {
        return Batch.of(kept);
    }

    @Override
    public synchronized String toString() {
        return kept.size() + " of at most " + Text.count(capacity, "structure");
    }
}
