package dev.muskox.core.internal.text;

import static dev.muskox.core.Checks.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeTextTest {
    @ParameterizedTest
    @CsvSource({"15min,900", "1H,3600", "2d,172800", "1w,604800", "1m,60", "1M,2592000", "3mo,7862400", "1y,31536000"})
    void readsLengths(String text, long seconds) {
        assertThat(TimeText.seconds(text)).isEqualTo(seconds);
        assertThat(TimeText.seconds(TimeText.length(seconds))).isEqualTo(seconds);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0d", "-1d", "1.5h", "1q", "99999999999d"})
    void refusesOtherLengths(String text) {
        assertRefused(() -> TimeText.seconds(text), "not a length of time");
    }

    @Test
    void errorsShowTheRightSpelling() {
        assertRefused(() -> TimeText.day("2023-02-30"), "2023-02-30", "like 2024-01-31");
        assertRefused(() -> TimeText.days("36h"), "whole number of days");
        assertRefused(() -> TimeText.zone("Europe/Berln"), "Try Europe/Berlin");
    }

    @Test
    void aPeriodsEndsMayBeYearsOrMonths() {
        assertThat(Stream.of("2024", " 2024-02", "2024-02-03")
                        .map(text -> TimeText.firstDay(text) + " " + TimeText.lastDay(text)))
                .containsExactly("2024-01-01 2024-12-31", "2024-02-01 2024-02-29", "2024-02-03 2024-02-03");
        assertRefused(() -> TimeText.lastDay("2024-13"), "2024-13", "not a day");
    }
}
