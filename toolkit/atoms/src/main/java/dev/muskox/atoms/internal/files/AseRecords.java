package dev.muskox.atoms.internal.files;

import dev.muskox.atoms.Cell;
import dev.muskox.atoms.Structure;
import dev.muskox.atoms.internal.geometry.StructureArrays;
import dev.muskox.atoms.internal.store.StoreLayout;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Decodes the compressed JSON of ASE's rows, one after another. Arrays are plain lists, or {@code {"__ndarray__": [shape, type, values]}}. */
public final class AseRecords implements AutoCloseable {

    private static final Set<String> ATOM_KEYS =
            Set.of("positions", "forces", "masses", "charges", "tags", "magmoms", "initial_magmoms");
    private static final Set<String> SYSTEM_KEYS = Set.of("energy", "free_energy", "stress", "dipole", "magmom");
    private static final Set<String> OTHER_KEYS = Set.of("numbers", "cell", "pbc", "momenta", "initial_charges");

    private final List<String> atomFields;
    private final List<String> properties;
    private final ZlibInflater inflation = new ZlibInflater();
    private final JsonNumbers json = new JsonNumbers();

    /** The arrays to take from a row's own data. */
    public AseRecords(List<String> atomFields, List<String> properties) {
        this.atomFields = atomFields;
        this.properties = properties;
    }

    /** A value that is one number, or a list of them. */
    public double[] numbers(byte[] compressed) throws IOException {
        json.start(inflation.of(compressed));
        return array("it");
    }

    public Structure structure(byte[] compressed) throws IOException {
        Map<String, double[]> atoms = new LinkedHashMap<>();
        Map<String, double[]> system = new LinkedHashMap<>();
        Map<String, double[]> other = new HashMap<>();
        json.start(inflation.of(compressed));
        json.forEachKey(key -> {
            Map<String, double[]> home = ATOM_KEYS.contains(key)
                    ? atoms
                    : SYSTEM_KEYS.contains(key) ? system : OTHER_KEYS.contains(key) ? other : null;
            if (home != null && json.peek() != 'n') {
                home.put(key, array(key));
            } else if (json.peek() == '{' && (key.equals("data") || key.equals("key_value_pairs"))) {
                json.forEachKey(own -> readOwn(own, atomFields.contains(own) ? atoms : system));
            } else {
                json.skip();
            }
        });
        system.computeIfPresent(Structure.STRESS, (_, stress) -> AseConventions.fullStress(stress));
        atoms.computeIfAbsent(Structure.CHARGES, _ -> other.get("initial_charges"));
        Cell cell = StoreLayout.cell(other.get("cell"), other.get("pbc"));
        return AseConventions.withMomenta(
                StructureArrays.checked(
                        other.getOrDefault("numbers", new double[0]), cell, atoms, system, Map.of(), -1),
                other.get("momenta"));
    }

    private void readOwn(String key, Map<String, double[]> home) throws IOException {
        int first = json.peek();
        boolean isArray = first == '{' || first == '[';
        if (isArray ? (atomFields.contains(key) || properties.contains(key)) : (first != '"' && first != 'n')) {
            home.putIfAbsent(key, array(key));
        } else {
            json.skip();
        }
    }

    private double[] array(String key) throws IOException {
        if (!json.accept('{')) {
            return json.numbers();
        }
        if (!json.key().equals("__ndarray__")) {
            throw new IOException(key + " is not an array");
        }
        json.expect('[');
        double expected = 1;
        for (double length : json.numbers()) {
            expected *= length;
        }
        json.expect(',');
        json.skip();
        json.expect(',');
        double[] values = json.numbers();
        json.expect(']');
        json.expect('}');
        if (values.length != expected) {
            throw new IOException(key + " does not fit its shape");
        }
        return values;
    }

    @Override
    public void close() {
        inflation.close();
    }
}
