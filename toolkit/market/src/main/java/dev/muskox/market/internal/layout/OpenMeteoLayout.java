package dev.muskox.market.internal.layout;

import dev.muskox.market.internal.Names;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/** Open-Meteo's downloads. Whatever zone they name, all their times have the one offset that the top rows give. */
record OpenMeteoLayout(ZoneOffset offset) implements Layout {
    static Optional<Layout> recognise(List<List<String>> preamble) {
        for (int row = 0; row + 1 < preamble.size(); row++) {
            int column = preamble.get(row).stream().map(Names::slug).toList().indexOf("utc_offset_seconds");
            List<String> below = preamble.get(row + 1);
            if (column >= 0 && column < below.size() && below.get(column).matches("-?[1-5]?\\d{1,4}([.,]0+)?")) {
                return Optional.of(new OpenMeteoLayout(ZoneOffset.ofTotalSeconds(
                        Integer.parseInt(below.get(column).replaceFirst("[.,].*", "")))));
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
