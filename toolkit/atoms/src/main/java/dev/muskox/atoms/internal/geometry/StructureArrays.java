package dev.muskox.atoms.internal.geometry;

import dev.muskox.atoms.Cell;
import dev.muskox.atoms.Structure;
import dev.muskox.core.internal.api.Wrappers;
import java.util.Map;

/** A {@link Structure}'s own arrays, for readers and writers that cannot afford copies. Never change one. */
@SuppressWarnings("ArrayRecordComponent")
public record StructureArrays(
        int[] numbers,
        Cell cell,
        Map<String, double[]> fields,
        Map<String, double[]> properties,
        Map<String, double[]> edges,
        long id) {
    public static StructureArrays of(Structure structure) {
        return Wrappers.unwrap(structure);
    }

    /** From the atomic numbers as files have them. */
    public static Structure checked(
            double[] numbers,
            Cell cell,
            Map<String, double[]> fields,
            Map<String, double[]> properties,
            Map<String, double[]> edges,
            long id) {
        int[] elements = new int[numbers.length];
        for (int atom = 0; atom < elements.length; atom++) {
            elements[atom] = PeriodicTable.checked((int) numbers[atom]);
        }
        return new Structure(new StructureArrays(elements, cell, fields, properties, edges, id));
    }

    public int edgeCount() {
        double[] ends = edges.get(Structure.NEIGHBOUR_LIST);
        return ends == null ? 0 : ends.length / 2;
    }
}
