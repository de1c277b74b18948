package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.names.Names;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Which of the truth's columns the teams were asked for. */
final class Targets {
    private static final String REMEDY = "Name it with --target (in Java, score(submissions, truth, \"column\")).";

    private Targets() {}

    /** The user's words, which may be short, as "solar" is. */
    static List<String> named(List<String> names, TimeTable truth) {
        return names.stream()
                .map(name -> truth.has(name)
                        ? truth.columnName(name)
                        : meant(name, truth).orElseGet(() -> truth.columnName(name)))
                .distinct()
                .toList();
    }

    /** Those that at least half of the teams name who name any; or else the only column, or the price. */
    static List<String> of(List<Submission> files, TimeTable truth, Remarks remarks) {
        List<String> columns = truth.columns();
        if (columns.size() == 1) {
            return columns;
        }
        List<Set<String>> votes = files.stream()
                .map(file -> votes(file, truth))
                .filter(named -> !named.isEmpty())
                .toList();
        List<String> all = votes.stream().flatMap(Set::stream).toList();
        List<String> chosen = columns.stream()
                .filter(column -> all.contains(column) && 2 * Collections.frequency(all, column) >= votes.size())
                .toList();
        if (!chosen.isEmpty()) {
            List<String> others = all.stream()
                    .filter(name -> !chosen.contains(name))
                    .distinct()
                    .toList();
            if (!others.isEmpty()) {
                remarks.add("Too few files name " + Text.list(others, 5)
                        + " for it to be scored. To choose, use --target.");
            } else if (2 * votes.size() < files.size() && !chosen.equals(List.of(Names.PRICE))) {
                remarks.add("Most files do not name their target, so the others' is scored. To choose, use --target.");
            }
            return chosen;
        }
        Optional<String> usual = columns.stream()
                .filter(column -> column.equals(Names.PRICE) || column.equals("actual"))
                .findFirst();
        if (usual.isEmpty() || !votes.isEmpty() || files.stream().allMatch(Targets::namesAQuantity)) {
            throw new MuskoxException("The submissions do not show which column of the truth they forecast: "
                    + Text.list(columns, 8) + ". " + REMEDY);
        }
        remarks.add("No file names its target, so " + usual.get() + " is scored. For another, use --target.");
        return List.of(usual.get());
    }

    private static boolean namesAQuantity(Submission file) {
        return file.columns.stream()
                .map(column -> Words.of(column.heading()))
                .anyMatch(words -> words.hasQuantity() && !words.core().contains("price"));
    }

    /** A column that copies the truth is an input that was carried along, unless it is plainly called "actual". */
    private static Set<String> votes(Submission file, TimeTable truth) {
        return file.columns.stream()
                .flatMap(column -> {
                    Words words = Words.of(column.heading());
                    if (!column.about().isEmpty()) {
                        return meant(column.about(), truth).stream();
                    }
                    if (words.saysTruth() && words.core().isEmpty()) {
                        return truth.columns().stream()
                                .filter(name -> isCopy(column, name, truth))
                                .limit(1);
                    }
                    boolean carried = truth.has(column.heading()) && isCopy(column, column.heading(), truth);
                    return meant(column.heading(), truth)
                            .filter(name -> !carried && !isCopy(column, name, truth))
                            .stream();
                })
                .collect(Collectors.toSet());
    }

    private static boolean isCopy(Column column, String name, TimeTable truth) {
        return Likeness.of(column.stated(), truth.series(name)).isCopy();
    }

    /** "load_forecast_mw" in a submission means the load, and not the operators' forecast of it. */
    private static Optional<String> meant(String name, TimeTable truth) {
        Words words = Words.of(name);
        if (truth.has(name) && !words.saysForecast()) {
            return Optional.of(truth.columnName(name));
        }
        List<String> alike = truth.columns().stream()
                .filter(column -> !Words.of(column).saysForecast()
                        && !words.core().isEmpty()
                        && Words.of(column).core().equals(words.core()))
                .toList();
        return alike.size() == 1 ? Optional.of(alike.getFirst()) : Optional.empty();
    }
}
