package dev.muskox.core.internal.code;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.core.backends.Backend;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FingerprintsTest {
    private static int factor = 1;

    private static int helper(int value) {
        return value * factor;
    }

    private static String of(Backend.Work<Integer, Object> work) {
        return Fingerprints.of(work);
    }

    private static String capturing(Object value) {
        return of(number -> value);
    }

    @Test
    void theSameCodeMatchesAndAnyEditDoesNot() {
        assertThat(of(x -> x * 2)).isEqualTo(of(y -> y * 2));
        assertThat(List.of(
                        of(x -> x * 2),
                        of(x -> x * 3),
                        of(x -> x + 2),
                        of(x -> x * 2.5),
                        of(x -> x * 2.6),
                        of(x -> x + "a"),
                        of(x -> x + "b"),
                        of(x -> Math.sin(x)),
                        of(x -> Math.cos(x)),
                        of(x -> x > 0 ? x : 0),
                        of(x -> x < 0 ? x : 0),
                        of(Integer::bitCount),
                        of(Integer::signum),
                        of(x -> Stream.of(x).map(y -> y + 1)),
                        of(x -> Stream.of(x).map(y -> y + 2))))
                .doesNotHaveDuplicates();
    }

    @Test
    void capturedValuesAndVariablesBehindAHelperCount() {
        record Plain(int[] values) {}
        assertThat(capturing(new Plain(new int[] {1})))
                .isEqualTo(capturing(new Plain(new int[] {1})))
                .isNotEqualTo(capturing(new Plain(new int[] {2})));
        assertThat(capturing(Path.of("a")))
                .isEqualTo(capturing(Path.of("b/../a")))
                .isNotEqualTo(capturing(Path.of("b")));

        assertThat(capturing("https://a.org/x?month=1&token=one"))
                .isEqualTo(capturing("https://a.org/x?month=1&token=two"))
                .isNotEqualTo(capturing("https://a.org/x?month=2&token=one"));

        String before = of(x -> helper(x));
        factor++;
        assertThat(of(x -> helper(x))).isNotEqualTo(before);
    }

    @Test
    @SuppressWarnings("unchecked")
    void aParcelCarriesClassesAndVariablesToALoaderThatLacksThem() {
        ClassLoader withoutTests = new ClassLoader(getClass().getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.contains("FingerprintsTest")) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        factor = 7;
        var parcel = new Parcel((Backend.Work<Integer, Integer>) x -> helper(x));
        factor = 0;
        assertThat(((Backend.Work<Integer, Integer>) parcel.open(withoutTests)).run(6))
                .isEqualTo(42);
        assertRefused(() -> new Parcel(List.of(Optional.of(1))), "java.util.Optional is not Serializable");
    }

    @Test
    void theOrderOfAnImmutableSetOrMapDoesNotCount() {
        // These collide, so their order follows that of the arguments.
        assertThat(Fingerprints.of(Map.of("Aa", 1, "BB", 2, "C#", 3)))
                .isEqualTo(Fingerprints.of(Map.of("C#", 3, "BB", 2, "Aa", 1)))
                .isNotEqualTo(Fingerprints.of(Map.of("Aa", 2, "BB", 1, "C#", 3)));
        assertThat(Fingerprints.of(Set.of("a", "b"))).isEqualTo(Fingerprints.of(Set.of("b", "a")));
        assertThat(Fingerprints.of(List.of("a", "b"))).isNotEqualTo(Fingerprints.of(List.of("b", "a")));
    }
}
