package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.CancelledException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.market.Series;
import dev.muskox.market.TimeTable;
import dev.muskox.market.internal.time.MarketDays;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All that was handed in, sorted into the entries that can be ranked and those that cannot. One bad file stops nobody else. */
public final class Field {
    private static final String OTHER_DAYS =
            "To test on other days, use --from and --to (in Java, between(from, to) on the truth).";

    public final Remarks remarks = new Remarks();
    public final List<Entry> ranked;
    /** Those of the ranked that have no gap. */
    public final List<Entry> complete;
    /** For each target, the periods that were asked for. */
    public final List<TruthPeriods> test;
    /** For each target, those that all ranked entries have. */
    public final List<TruthPeriods> scored;

    public final List<String> labels;

    private final TimeTable truth;

    public Field(Request request) {
        truth = request.truth();
        List<String> given = Targets.named(request.targets(), truth);
        request.files().notes().forEach(remarks::add);
        List<Submission> files = read(request);
        requireAny(files);
        List<String> targets = given.isEmpty() ? Targets.of(files, truth, remarks) : given;
        List<Entry> entries = entries(files, targets);
        requireAny(entries);
        test = targets.stream().map(target -> test(request, target, entries)).toList();
        var common = new CommonPeriods(test, entries, request.strict(), remarks);
        ranked = common.ranked;
        complete = common.complete;
        scored = common.scored();
        common.refused.forEach((entry, reason) -> remarks.refuse(entry.name, reason + partScore(entry)));
        requireAny(ranked);
        if (common.refused.size() >= ranked.size() && request.days().isEmpty() && !request.strict()) {
            remarks.add("The test has the days that at least half of the teams forecast. " + OTHER_DAYS);
        }
        test.forEach(periods -> Doubts.raise(periods, entries, test.size() > 1, remarks));
        labels = Stream.concat(truth.labels().stream(), ranked.stream().flatMap(entry -> entry.file.labels.stream()))
                .distinct()
                .toList();
    }

    private List<Submission> read(Request request) {
        Map<String, Path> teams = request.files().byTeam();
        List<Submission> files = new ArrayList<>();
        try (var progress = new Progress("Reading submissions", teams.size())) {
            teams.forEach((team, file) -> {
                Cancellation.check();
                try {
                    files.add(new Submission(team, file, truth.timeZone(), request.zone()));
                } catch (CancelledException e) {
                    throw e;
                } catch (MuskoxException e) {
                    remarks.refuse(team, forOneFile(String.valueOf(e.getMessage())));
                }
                progress.advance(1);
            });
        }
        return files;
    }

    /** The market reader's options would hold for every team, so the remedy is to mend the one file. */
    private static String forOneFile(String message) {
        return message.replaceFirst("Pass --date-order .*", "Write the dates like 2024-01-31 13:00.")
                .replaceFirst("Pass --decimal .*", "Save it with commas between the cells and a decimal point.")
                .replaceFirst(
                        "If they were issued at different times.*",
                        "Keep one row for each period, or hand it in as CSV.")
                .replace("Download it again.", "Save it again.");
    }

    private List<Entry> entries(List<Submission> files, List<String> targets) {
        List<Entry> all = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Submission file : files) {
            Cancellation.check();
            List<Entry> own = Entries.of(file, targets, truth, remarks);
            if (!own.isEmpty()) {
                file.notes.forEach(note -> remarks.add(file.team, note));
            }
            for (Entry entry : own) {
                entry.points.values().stream()
                        .flatMap(column -> column.faults().stream())
                        .forEach(fault -> remarks.add(entry.name, fault));
                if (!names.add(entry.name)) {
                    remarks.refuse(entry.name + " (again)", "Another entry has this name. Rename the file.");
                } else if (entry.points.values().stream()
                        .allMatch(column -> column.held().isEmpty())) {
                    remarks.refuse(entry.name, "All its forecasts are missing.");
                } else {
                    all.add(entry);
                }
            }
        }
        return all;
    }

    private TruthPeriods test(Request request, String target, List<Entry> entries) {
        Series series = truth.series(target);
        var days = new MarketDays(truth.timeZone());
        boolean fixed = !request.days().isEmpty();
        long from = fixed ? days.start(request.days().getFirst()) : Long.MIN_VALUE;
        long to = fixed ? days.end(request.days().getLast()) : Long.MAX_VALUE;
        var all = new TruthPeriods(
                target,
                series,
                days,
                IntStream.range(0, series.size())
                        .filter(i -> series.start(i) >= from && series.start(i) < to)
                        .toArray());
        TruthPeriods periods = CommonPeriods.test(all, entries, fixed, remarks);
        if (periods.size() == 0) {
            throw new MuskoxException("No period of " + target + (fixed ? " on these days" : "")
                    + " is in the truth and in "
                    + (fixed || entries.size() < 3 ? "a submission" : "half of the submissions")
                    + ". The truth has " + covered(series) + "; "
                    + Text.list(
                            entries.stream()
                                    .map(entry -> entry.name + " has " + covered(entry.series(target)))
                                    .toList(),
                            5)
                    + ". " + OTHER_DAYS);
        }
        long holes = IntStream.range(periods.indices[0], periods.indices[periods.size() - 1])
                .filter(i -> series.end(i) < series.start(i + 1))
                .count();
        if (holes > 0) {
            remarks.add("The truth has " + Text.count(holes, "gap") + " in " + target + " during the test.");
        }
        return periods;
    }

    private String covered(Series series) {
        ZoneId zone = truth.timeZone();
        return series.isEmpty()
                ? "no values"
                : Spans.time(series.start(0), zone) + " to " + Spans.time(series.start(series.size() - 1), zone);
    }

    /** What an entry with gaps scores where it can be compared. */
    private String partScore(Entry entry) {
        TruthPeriods all = scored.getFirst();
        double[] values = entry.values(all);
        TruthPeriods own = all.where(i -> !Double.isNaN(values[i]));
        if (own.size() == 0) {
            return entry.points.containsKey(all.target) ? " It has " + covered(entry.series(all.target)) + "." : "";
        }
        return ranked.isEmpty()
                ? ""
                : Text.format(
                        " On the rest%s its MAE is %,.2f, and the lowest of a ranked entry %,.2f.",
                        scored.size() == 1 ? "" : " of " + all.target,
                        own.mae(entry.values(own)),
                        ranked.stream()
                                .mapToDouble(other -> own.mae(other.values(own)))
                                .min()
                                .orElseThrow());
    }

    private void requireAny(List<?> left) {
        if (left.isEmpty()) {
            throw new MuskoxException(Stream.of(
                            Stream.of("No submission can be ranked."),
                            remarks.unranked().entrySet().stream().map(each -> each.getKey() + ": " + each.getValue()),
                            remarks.notes().stream())
                    .flatMap(lines -> lines)
                    .collect(Collectors.joining("\n")));
        }
    }
}
