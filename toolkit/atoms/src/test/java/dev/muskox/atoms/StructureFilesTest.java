package dev.muskox.atoms;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.muskox.core.Python;
import dev.muskox.core.SharedData;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StructureFilesTest {
    private static final String SALT = """
        data_salt
        _cell_length_a 5.64(1)
        _cell_length_b 5.64
        _cell_length_c 5.64
        _cell_angle_alpha 90
        _cell_angle_beta 90
        _cell_angle_gamma 90
        _title
        ;
        loop_ is only text here
        ;
        loop_
        _symmetry_equiv_pos_as_xyz
        x,y,z 'x, 1/2+y, z+1/2' "x+0.5,y,1/2+z" 1/2+X,1/2+Y,Z -x,-y,-z
        loop_
        _atom_site_label _atom_site_fract_x _atom_site_fract_y _atom_site_fract_z
        Na1 0 0 0 # a comment
        CL1 0.5 0.5 0.5
        """;

    @TempDir
    Path folder;

    private Structure read(String name, String text) throws IOException {
        return Atoms.structure(Files.writeString(folder.resolve(name), text).toString());
    }

    @Test
    void xyzGoesToAseAndBack() {
        Structure ours = Examples.ARGON.compute(Examples.skewedSalt(1)
                .thermalised(300, 1)
                .withField("tags", new SplittableRandom(1).doubles(16).toArray())
                .withText("note", "a \"b\" = c"));
        Batch.of(ours, Examples.cluster(1)).write(folder + "/ours.xyz");
        double[] seen = Python.numbers(folder, """
            import ase.io
            frames = ase.io.read("ours.xyz", ":")
            atoms = frames[0]
            assert atoms.info["note"] == 'a "b" = c' and not frames[1].pbc.any()
            print(atoms.get_potential_energy(), atoms.get_kinetic_energy(), atoms.get_stress()[3], atoms.get_initial_charges()[7])
            ase.io.write("theirs.xyz", frames)
            """);
        assertThat(seen)
                .containsExactly(
                        new double[] {ours.energy(), ours.kineticEnergy(), ours.stress()[5], -1}, within(1e-12));
        for (String name : List.of("ours", "theirs")) {
            Batch frames = Atoms.structures(folder + "/" + name + ".xyz");
            assertThat(frames.offsets()).containsExactly(0, 8, 17);
            assertThat(frames.get(0).cell()).isEqualTo(ours.cell());
            assertThat(frames.get(0).texts()).isEqualTo(ours.texts());
            assertThat(frames.get(0).stress()).containsExactly(ours.stress(), within(1e-12));
            ours.fieldNames()
                    .forEach(field -> assertThat(frames.get(0).field(field))
                            .as(field)
                            .containsExactly(ours.field(field), within(name.equals("ours") ? 1e-17 : 1e-8)));
        }
    }

    @Test
    void realFilesReadAsInAse() {
        List<String> files = Stream.of(
                        "chemfiles/1544173.cif",
                        "chemfiles/Zr-UiO-66-pressure.cif",
                        "janus/NaCl.cif",
                        "janus/mof-5.cif",
                        "janus/beta_quartz.cif",
                        "janus/mlip_test.xyz",
                        "janus/NaCl-results.extxyz",
                        "janus/benzene-traj.xyz")
                .map(name -> SharedData.resolve("atoms/" + name).toString())
                .toList();
        double[] expected = Python.numbers(folder, """
            import ase.io
            from ase.neighborlist import neighbor_list
            for file in "%s".split("|"):
                for atoms in ase.io.read(file, ":"):
                    print(len(atoms), atoms.numbers.sum(), atoms.cell.volume, len(neighbor_list("i", atoms, 2.9)))
            """.formatted(String.join("|", files)));
        assertThat(files.stream()
                        .flatMap(file -> Atoms.structures(file).structures().stream())
                        .flatMapToDouble(one -> DoubleStream.of(
                                one.size(),
                                IntStream.of(one.atomicNumbers()).sum(),
                                one.cell().volume(),
                                Neighbours.of(one, 2.9).size()))
                        .toArray())
                .containsExactly(expected, within(1e-6));
    }

    @Test
    void flagsAndTextColumnsComeInAnySpelling() {
        Batch frames = Atoms.structures(
                SharedData.resolve("atoms/chemfiles/extended.xyz").toString());
        assertThat(frames.get(0).energy()).isEqualTo(-2069.84934116);
        assertThat(frames.get(0).texts()).containsEntry("IsStrange", "T");
        assertThat(frames.get(2).field("bool")).containsExactly(1, 1, 1, 1, 0, 0, 0, 0);
    }

    @Test
    void symmetryGivesEachSiteOnce() throws IOException {
        Structure salt = read("a.cif", SALT);
        assertThat(salt.formula()).isEqualTo("Na4Cl4");
        assertThat(Examples.ARGON.compute(salt).energy())
                .isCloseTo(
                        Examples.ARGON.compute(Atoms.rockSalt("Na", "Cl", 5.64)).energy(), within(1e-10));
        Files.writeString(folder.resolve("b.cif"), SALT.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        assertThat(Atoms.structure(folder + "/b.cif").positions()).isEqualTo(salt.positions());
    }

    private Structure sites(String formula, String... labelsAndShares) throws IOException {
        var text =
                new StringBuilder("data_x\n" + (formula.isEmpty() ? "" : "_chemical_formula_sum '" + formula + "'\n"));
        Stream.of("a", "b", "c").forEach(axis -> text.append("_cell_length_" + axis + " 20\n"));
        Stream.of("alpha", "beta", "gamma").forEach(angle -> text.append("_cell_angle_" + angle + " 90\n"));
        text.append(
                "loop_\n_atom_site_label\n_atom_site_occupancy\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n");
        Stream.of(labelsAndShares).forEach(site -> text.append(site + " 0 0\n"));
        return read("sites.cif", text.toString());
    }

    @Test
    void aLabelIsReadByTheFilesFormulaOrRefused() throws IOException {
        assertThat(sites("", "Al 1 0", "Wat1 1 .2", "OW 1 .4", "Ho1 1 .6", "W1 1 .8")
                        .atomicNumbers())
                .containsExactly(13, 8, 8, 67, 74);
        assertThat(sites("C2 H6 CL O", "HO1 1 0", "CA 1 .2", "W1 1 .4", "Cl1 1 .6")
                        .atomicNumbers())
                .containsExactly(1, 6, 8, 17);
        assertRefused(() -> sites("", "HO1 1 0"), "HO1", "Ho or H", "_atom_site_type_symbol");
        assertRefused(() -> sites("C Ca O3", "CA1 1 0"), "Ca or C");
        assertRefused(() -> sites("C6 H6", "Ph1 1 0"), "Ph1");
    }

    @Test
    void aSharedSiteKeepsItsCommonestAtomAndAnEmptyOneNone() throws IOException {
        Structure olivine = sites("", "Fe1 0.1 0", "Mg1 0.9(1) 0", "Ca1 0 .2", "O1 ? .4", "Si1 .5 .6", "Al1 .5 .6");
        assertThat(olivine.atomicNumbers()).containsExactly(12, 8, 14);
        assertThat(olivine.field("occupancy")).containsExactly(0.9, 1, 0.5);
    }

    @Test
    void malformedFilesNameTheirFault() {
        assertRefused(() -> read("a.xyz", "3\n\nH 0 0 0\n"), "line 1", "3 atoms");
        assertRefused(() -> read("a.xyz", "1\n\nH 0,5 0 0\n"), "line 3", "with a point");
        assertRefused(() -> read("a.xyz", "1\n\nQq 0 0 0\n"), "line 3", "not an element");
        assertRefused(() -> read("a.xyz", "1\n\nH nan 0 0\n"), "NaN");
        assertRefused(() -> read("a.xyz", "1\nLattice=\"1 0 0 2 0 0 0 0 1\"\nH 0 0 0\n"), "line 2", "singular");
        assertRefused(() -> read("a.xyz", ""), "holds no structure");
        assertRefused(() -> read("a.cif", SALT.replace("0.5 0.5 0.5", "0.5")), "line 15", "cut short");
        assertRefused(() -> read("a.cif", SALT.replace("-x,-y,-z", "-x,-w,-z")), "not a symmetry operation");
        assertRefused(
                () -> read("a.cif", SALT.replace("_symmetry_equiv_pos_as_xyz", "_space_group_name_H-M_alt")),
                "lists no symmetry operations");
        assertRefused(() -> read("a.json", "{\"atoms\": []}"), "a is missing");
        assertRefused(() -> read("a.pdb", ""), ".cif");
    }
}
