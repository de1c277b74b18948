package dev.muskox.core.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SuggestionsTest {
    private static final List<String> COLUMNS =
            List.of("price_eur_mwh", "load_actual_mw", "gen_actual_solar_actual_aggregated_mw");

    @Test
    void findsMisspellingsAndParts() {
        assertThat(Suggestions.nearest("prise_eur_mw", COLUMNS)).contains("price_eur_mwh");
        assertThat(Suggestions.nearest("Solar", COLUMNS)).contains("gen_actual_solar_actual_aggregated_mw");
        assertThat(Suggestions.nearest("temperature", COLUMNS)).isEmpty();
    }

    @Test
    void userTextCannotDriveATerminal() {
        assertThat(Suggestions.unknown("column", "\033[2Jx", COLUMNS).getMessage())
                .doesNotContain("\033");
    }
}
