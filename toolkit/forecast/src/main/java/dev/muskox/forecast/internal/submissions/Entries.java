package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.Text;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Settles which columns of one file are forecasts, of which target, and by which model. */
final class Entries {
    private static final Pattern QUANTILE = Pattern.compile("(?:(.*)_)?(?:q|p|quantile)_?(\\d{1,2}(?:_\\d+)?)");

    /** How plainly a column is the forecast. Only those of the plainest kind in a file are scored. */
    private enum Claim {
        CALLED_FORECAST,
        NAMED_FOR_TARGET,
        ANY_NUMBERS,
        MEDIAN,
        CALLED_TRUTH,
        NONE
    }

    private final Submission file;
    private final List<String> targets;
    private final TimeTable truth;
    private final Remarks remarks;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Set<Column> used = new LinkedHashSet<>();
    private final Set<Column> copies = new LinkedHashSet<>();

    private Entries(Submission file, List<String> targets, TimeTable truth, Remarks remarks) {
        this.file = file;
        this.targets = targets;
        this.truth = truth;
        this.remarks = remarks;
    }

    static List<Entry> of(Submission file, List<String> targets, TimeTable truth, Remarks remarks) {
        return new Entries(file, targets, truth, remarks).find();
    }

    private List<Entry> find() {
        Map<String, List<Column>> models = file.columns.stream()
                .collect(Collectors.groupingBy(Column::model, LinkedHashMap::new, Collectors.toList()));
        models.forEach((model, columns) -> targets.forEach(
                target -> add(models.size() == 1 ? file.team : file.team + ": " + model, columns, target)));
        List<String> others = file.columns.stream()
                .filter(column -> !used.contains(column) && !copies.contains(column))
                .map(column -> Text.quote(column.heading()))
                .distinct()
                .filter(heading -> used.stream()
                        .noneMatch(column -> Text.quote(column.heading()).equals(heading)))
                .toList();
        if (entries.isEmpty()) {
            remarks.refuse(
                    file.team,
                    !copies.isEmpty()
                            ? "It is a copy of the truth, and no forecast."
                            : "It has no column for " + String.join(" or ", targets)
                                    + (others.isEmpty() ? "" : ", only " + Text.list(others, 5))
                                    + ". Name each forecast after its target.");
            return List.of();
        }
        if (!others.isEmpty()) {
            remarks.add(file.team, "has columns that are not scored: " + Text.list(others, 5) + ".");
        }
        copies.stream()
                .filter(column -> !Words.of(column.heading()).saysTruth()
                        || !column.model().isEmpty())
                .forEach(column -> remarks.add(
                        file.team,
                        "has a copy of the truth, which is not scored: "
                                + Text.quote((column.model() + " " + column.heading()).strip()) + "."));
        return List.copyOf(entries.values());
    }

    private void add(String owner, List<Column> columns, String target) {
        Map<Claim, List<Column>> claims = new TreeMap<>();
        for (Column column : columns) {
            Claim claim = claim(column, target);
            if (claim == Claim.NONE) {
                continue;
            }
            if (Likeness.of(column.stated(), truth.series(target)).isCopy()) {
                copies.add(column);
            } else {
                claims.computeIfAbsent(claim, _ -> new ArrayList<>()).add(column);
            }
        }
        if (!copies.isEmpty()) {
            // A copy of the truth's file may spell all its columns another way.
            claims.computeIfPresent(Claim.ANY_NUMBERS, (_, any) -> any.stream().allMatch(this::isInTruth) ? null : any);
        }
        claims.entrySet().stream().findFirst().ifPresent(plainest -> {
            List<Column> chosen = plainest.getValue();
            for (Column column : chosen) {
                String name = chosen.size() == 1 ? owner : owner + ": " + column.heading();
                while (entries.containsKey(name) && entries.get(name).points.containsKey(target)) {
                    name += "'";
                }
                Entry entry = entries.computeIfAbsent(name, each -> new Entry(each, file));
                entry.points.put(target, column);
                entry.quantiles.put(target, quantiles(column, columns, target, chosen.size() == 1));
                used.add(column);
                if (chosen.size() == 1 && plainest.getKey().compareTo(Claim.NAMED_FOR_TARGET) > 0) {
                    remarks.add(name, "is scored on its column " + Text.quote(column.heading()) + ".");
                }
            }
        });
    }

    private boolean isInTruth(Column column) {
        return column.stated().isEmpty()
                || truth.columns().stream()
                        .anyMatch(name ->
                                Likeness.of(column.stated(), truth.series(name)).isCopy());
    }

    private Claim claim(Column column, String target) {
        Matcher quantile = QUANTILE.matcher(Words.of(column.heading()).slug());
        if (quantile.matches() && !truth.has(column.heading())) {
            return quantile.group(2).matches("50|0_50?") && claim(base(quantile), column, target) != Claim.NONE
                    ? Claim.MEDIAN
                    : Claim.NONE;
        }
        return claim(Words.of(column.heading()), column, target);
    }

    private Claim claim(Words words, Column column, String target) {
        if (!column.about().isEmpty() && !meant(Words.of(column.about())).equals(Optional.of(target))) {
            return Claim.NONE;
        }
        Words wanted = Words.of(target);
        boolean mayBeUnnamed = targets.size() == 1 || !column.about().isEmpty();
        if (words.slug().equals(target)) {
            return Claim.NAMED_FOR_TARGET;
        }
        if (words.isByTheWay() || words.isOtherThan(wanted)) {
            return Claim.NONE;
        }
        if (meant(words).equals(Optional.of(target))
                || (mayBeUnnamed && words.core().isEmpty())) {
            return words.saysForecast()
                    ? Claim.CALLED_FORECAST
                    : words.saysTruth() ? Claim.CALLED_TRUTH : Claim.NAMED_FOR_TARGET;
        }
        if (!mayBeUnnamed || (truth.has(words.slug()) && column.about().isEmpty())) {
            return Claim.NONE;
        }
        return words.saysTruth() ? Claim.CALLED_TRUTH : Claim.ANY_NUMBERS;
    }

    /** The one target that the words name. */
    private Optional<String> meant(Words words) {
        List<String> found = targets.stream()
                .filter(target -> words.names(Words.of(target)))
                .sorted(Comparator.comparing(target -> !target.equals(words.slug())))
                .toList();
        List<String> exact = found.stream()
                .filter(target -> Words.of(target).core().equals(words.core()))
                .toList();
        return found.size() == 1 || targets.contains(words.slug())
                ? Optional.of(found.getFirst())
                : exact.size() == 1 ? Optional.of(exact.getFirst()) : Optional.empty();
    }

    private static Words base(Matcher quantile) {
        return Words.of(Optional.ofNullable(quantile.group(1)).orElse(""));
    }

    /** Named like q10 or ridge_q97_5, in percent; or like q0.1 throughout. */
    private SortedMap<Double, Series> quantiles(Column point, List<Column> columns, String target, boolean alone) {
        SortedMap<Double, Series> found = new TreeMap<>();
        for (Column column : columns) {
            Matcher name = QUANTILE.matcher(Words.of(column.heading()).slug());
            if (name.matches()
                    && column.about().equals(point.about())
                    && !column.held().isEmpty()
                    && (base(name).slug().equals(Words.of(point.heading()).slug())
                            || (alone && claim(base(name), column, target).compareTo(Claim.NAMED_FOR_TARGET) <= 0))) {
                found.put(Double.parseDouble(name.group(2).replace('_', '.')), column.held());
                used.add(column);
            }
        }
        found.remove(0.0);
        double whole = found.isEmpty() || found.lastKey() < 1 ? 1 : 100;
        SortedMap<Double, Series> levels = new TreeMap<>();
        found.forEach((level, series) -> levels.put(level / whole, series));
        return levels;
    }
}
