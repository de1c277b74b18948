package dev.muskox.market.internal.layout;

import dev.muskox.core.MuskoxException;
import dev.muskox.market.internal.Names;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/** Open-Meteo's downloads. Whatever zone they name, all their times have the one offset that the top rows give. */
record OpenMeteoLayout(ZoneOffset offset) implements Layout {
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
    public Optional<Meaning> meaning(Heading heading) {
        String place = Names.slug(heading.cell(Heading.Key.AREA));
        return Optional.of(Meaning.asItStands(heading.slug() + (place.isEmpty() ? "" : "_" + place)));
    }
}
