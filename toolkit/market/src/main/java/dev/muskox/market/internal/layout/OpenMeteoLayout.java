package dev.muskox.market.internal.layout;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.internal.names.Names;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Open-Meteo's downloads. Whatever zone they name, all their times have the one offset that the top rows give. */
public record OpenMeteoLayout(ZoneOffset offset) implements Layout {
    private static final Pattern LOOKS_BACK = Pattern.compile(
            "(\\w*(radiation|irradiance|evapotranspiration)|precipitation|rain|showers|snowfall|sunshine_duration|wind_?gusts_10m)(?!_instant|_type)(_.*)?");

    /** Whether a variable describes the period before its time, whereas a time table's row describes the one after. */
    public static boolean looksBack(String variable) {
        return LOOKS_BACK.matcher(variable).matches();
    }

    static Optional<Layout> recognise(String source, List<List<String>> preamble) {
        for (int row = 0; row < preamble.size(); row++) {
            int column = preamble.get(row).stream().map(Names::slug).toList().indexOf("utc_offset_seconds");
            if (column >= 0) {
                // A spreadsheet may have put a mark between the thousands, or decimals after them.
                String seconds = preamble.stream()
                        .skip(row + 1L)
                        .filter(cells -> column < cells.size())
                        .map(cells -> cells.get(column)
                                .replaceFirst("[.,]0{1,2}$", "")
                                .replace('−', '-')
                                .replaceAll("[.,\\h]", ""))
                        .filter(cell -> cell.matches("-?[1-5]?\\d{1,4}"))
                        .findFirst()
                        .orElseThrow(
                                () -> new MuskoxException(
                                        source
                                                + " has no number under utc_offset_seconds, so its times cannot be placed. Download it again."));
                return Optional.of(new OpenMeteoLayout(ZoneOffset.ofTotalSeconds(Integer.parseInt(seconds))));
            }
        }
        return Optional.empty();
    }

    @Override
    public Optional<ZoneId> timeZone() {
        return Optional.of(offset);
    }

    @Override
    public Optional<Boolean> decimalComma() {
        return Optional.of(false);
    }

    @Override
    public Meaning meaning(Heading heading) {
        String place = Names.slug(heading.cell(Heading.Key.AREA));
        Meaning plain = Meaning.asItStands(heading.slug() + (place.isEmpty() ? "" : "_" + place));
        return heading.step() <= TimeText.HOUR && looksBack(heading.slug()) ? plain.forThePeriodBefore() : plain;
    }
}
