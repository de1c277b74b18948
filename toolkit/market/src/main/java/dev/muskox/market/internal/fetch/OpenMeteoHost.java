package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.web.WebClient;
import java.net.URI;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One of Open-Meteo's APIs, such as "single-runs". They share one rate, and one key for customers. */
record OpenMeteoHost(String api) implements Endpoint {
    /** Its limits are 600 and 5,000. */
    private static final List<RateLimit> RATES =
            List.of(new RateLimit(4_900, Duration.ofMinutes(61)), new RateLimit(580, Duration.ofSeconds(62)));

    @Override
    public String name() {
        return "Open-Meteo";
    }

    @Override
    public String urlVariable() {
        return "MUSKOX_OPEN_METEO_URL";
    }

    @Override
    public String defaultUrl() {
        return "https://" + api + "-api.open-meteo.com/v1/forecast";
    }

    @Override
    public String urlWithToken() {
        return defaultUrl().replace("://", "://customer-");
    }

    @Override
    public Optional<String> tokenVariable() {
        return Optional.of("OPEN_METEO_API_KEY");
    }

    @Override
    public String tokenParameter() {
        return "apikey";
    }

    /** Each point counts as a call, and as more beyond ten variables or 14 days. */
    @Override
    public void awaitTurn(URI request) {
        Map<String, String> query = Stream.of(request.getQuery().split("&", -1))
                .map(pair -> pair.split("=", 2))
                .filter(pair -> pair.length == 2)
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (first, _) -> first));
        ToDoubleFunction<String> count = name -> query.getOrDefault(name, "").split(",", -1).length;
        ToDoubleFunction<String> day = name ->
                (double) LocalDate.parse(query.getOrDefault(name, "1970-01-01")).toEpochDay();
        double days = day.applyAsDouble("end_date") - day.applyAsDouble("start_date") + 1;
        double weight = count.applyAsDouble("latitude")
                * Math.max(1, count.applyAsDouble("hourly") / 10 * Math.max(1, days / 14));
        if (!query.containsKey(tokenParameter())) {
            RATES.forEach(rate -> rate.awaitTurn(name(), WebClient.host(request).replace(api, ""), weight));
        }
    }

    Downloader downloader(Connection connection) {
        var downloader = new Downloader(this, connection);
        downloader.remark(LICENCE + "Open-Meteo's weather: CC BY 4.0."
                + (downloader.hasToken()
                        ? ""
                        : " Its free service is for non-commercial use only; customers set OPEN_METEO_API_KEY."));
        return downloader;
    }
}
