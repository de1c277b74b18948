package dev.muskox.market;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvailabilityTest {
    @ParameterizedTest
    @CsvSource({
        "price_eur_mwh,2023-03-25T23:00:00Z",
        "price_dk1_eur_mwh,2023-03-25T23:00:00Z",
        "load_forecast_mw,2023-03-26T22:00:00Z",
        "gen_forecast_solar_mw,2023-03-26T22:00:00Z",
        "load_actual_mw,2023-03-25T10:00:00Z",
        "flow_fr_net_mw,2023-03-25T10:00:00Z",
        "price_gas_eur_mwh,2023-03-25T10:00:00Z",
        "wind_forecast_mw,2023-03-25T10:00:00Z"
    })
    void eachColumnIsKnownUntilItsOwnTime(String column, Instant until) {
        assertThat(Availability.of(column)
                        .knownUntil(LocalDate.of(2023, 3, 26), new MarketDays(TimeTable.DEFAULT_TIME_ZONE)))
                .isEqualTo(until.getEpochSecond());
    }
}
