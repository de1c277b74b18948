package dev.muskox.market.internal.layout;

import dev.muskox.market.internal.names.Names;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** The conventions of one kind of tabular file, recognised from its headings. */
public interface Layout {
    static Layout of(String source, List<Heading> headings, List<List<String>> preamble, Setting setting) {
        String name = fileStem(source);
        return SmardLayout.recognise(source, name, headings)
                .or(() -> FinanceLayout.recognise(name, headings).filter(_ -> setting.plain()))
                .or(() -> OpenMeteoLayout.recognise(source, preamble))
                .orElseGet(() -> new GeneralLayout(source, name, headings, setting));
    }

    /** The words of a file's name, without its folder and extensions. */
    static String fileStem(String source) {
        return Names.slug(source.substring(source.lastIndexOf('/') + 1)
                .replaceFirst(", sheet .*", "")
                .replaceFirst("(?i)(\\.(csv|tsv|txt|xlsx?|json|xml|parquet|gz|zip))+$", ""));
    }

    /** Whether a file's name says that it holds forecasts, as "wind_forecast" does, but not "actuals_for_forecasting". */
    static boolean namesForecasts(String fileStem) {
        return fileStem.matches("(.*_)?(forecast(s|ed)?|\\w*prognos(e|en|tiziert\\w*))(_.*)?")
                && !fileStem.matches(".*(actual|realisiert|price_forecast|preisprognose).*");
    }

    Meaning meaning(Heading heading);

    /** A second column from the same cells. */
    default Optional<Meaning> beside(Heading heading) {
        return Optional.empty();
    }

    /** Whether to read the column's cells at all. */
    default boolean wants(Heading heading) {
        return true;
    }

    default Optional<ZoneId> timeZone() {
        return Optional.empty();
    }

    default Optional<Boolean> dayFirst() {
        return Optional.empty();
    }

    default Optional<Boolean> decimalComma() {
        return Optional.empty();
    }
}
