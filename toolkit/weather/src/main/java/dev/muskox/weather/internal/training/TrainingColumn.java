package dev.muskox.weather.internal.training;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * One variable of a combined training set.
 *
 * @param pieces where its values lie, from each date on
 * @param statistics where its statistics lie
 */
public record TrainingColumn(String name, NavigableMap<Long, Piece> pieces, Piece statistics) {
    /** A variable of a store. */
    public record Piece(TrainingStore store, int variable) {}

    static TrainingColumn of(TrainingStore store, int variable) {
        var piece = new Piece(store, variable);
        return new TrainingColumn(store.variables.get(variable), new TreeMap<>(Map.of(Long.MIN_VALUE, piece)), piece);
    }

    public Piece at(long date) {
        return Objects.requireNonNull(pieces.floorEntry(date)).getValue();
    }

    public TrainingColumn named(String other) {
        return new TrainingColumn(other, pieces, statistics);
    }

    TrainingColumn followedBy(TrainingColumn later, long from) {
        NavigableMap<Long, Piece> all = new TreeMap<>(pieces.headMap(from, false));
        all.put(from, later.at(from));
        all.putAll(later.pieces.tailMap(from, true));
        return new TrainingColumn(name, all, statistics);
    }
}
