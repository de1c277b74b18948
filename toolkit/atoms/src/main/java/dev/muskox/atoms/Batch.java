package dev.muskox.atoms;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.atoms.internal.files.StructureFiles;
import dev.muskox.atoms.internal.files.XyzWriter;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Structures of any sizes, which are computed together. One without an id gets the lowest that is free. */
public final class Batch implements Dataset, Iterable<Structure>, Serializable {
    private final List<Structure> structures;

    private Batch(List<Structure> structures) {
        this.structures = structures;
    }

    public static Batch of(Structure... structures) {
        return of(List.of(structures));
    }

    public static Batch of(List<Structure> structures) {
        Set<Long> taken = structures.stream().map(Structure::id).collect(Collectors.toSet());
        PrimitiveIterator.OfLong free = LongStream.iterate(0, id -> id + 1)
                .filter(id -> !taken.contains(id))
                .iterator();
        return new Batch(structures.stream()
                .map(structure -> structure.id() < 0 ? structure.withId(free.nextLong()) : structure)
                .toList());
    }

    /** Every frame of an .xyz or .extxyz file, every block of a .cif file, or the COD's .json. */
    public static Batch read(String file) {
        return of(StructureFiles.read(UserPaths.of(file)));
    }

    @Override
    public int size() {
        return structures.size();
    }

    @Override
    public Structure get(int index) {
        if (index < 0 || index >= size()) {
            throw new MuskoxException(
                    "There is no structure " + index + ": the batch has " + size() + ", counted from 0.");
        }
        return structures.get(index);
    }

    public List<Structure> structures() {
        return structures;
    }

    @Override
    public Iterator<Structure> iterator() {
        return structures.iterator();
    }

    /** Each structure's first atom among all, and at the end the number of atoms. */
    public int[] offsets() {
        int[] offsets = new int[size() + 1];
        Arrays.setAll(
                offsets,
                i -> i == 0
                        ? 0
                        : Math.addExact(offsets[i - 1], structures.get(i - 1).size()));
        return offsets;
    }

    /** For each atom, its structure's place in the batch. */
    public int[] owners() {
        return IntStream.range(0, size())
                .flatMap(i -> IntStream.range(0, structures.get(i).size()).map(_ -> i))
                .toArray();
    }

    /** A field of all atoms, one structure after another. */
    public double[] field(String name) {
        return structures.stream()
                .flatMapToDouble(structure -> DoubleStream.of(structure.field(name)))
                .toArray();
    }

    public double[] property(String name) {
        return structures.stream()
                .flatMapToDouble(structure -> DoubleStream.of(structure.property(name)))
                .toArray();
    }

    public double[] energies() {
        return property(Structure.ENERGY);
    }

    /** As extended XYZ, atomically. */
    public void write(String file) {
        if (!Text.lower(file).matches(".*\\.(ext)?xyz")) {
            throw new MuskoxException(
                    "Cannot write structures as " + Text.quote(file) + ". End the name with .xyz or .extxyz.");
        }
        AtomicFiles.write(
                UserPaths.of(file),
                out -> {
                    for (Structure structure : structures) {
                        out.write(XyzWriter.frame(structure).getBytes(UTF_8));
                    }
                },
                true);
    }

    @Override
    public String toString() {
        return Text.count(size(), "structure") + " with " + Text.count(offsets()[size()], "atom")
                + structures.stream()
                        .limit(10)
                        .map(structure -> "\n" + structure.id() + ": " + structure)
                        .collect(Collectors.joining())
                + (size() > 10 ? "\n..." : "");
    }
}
