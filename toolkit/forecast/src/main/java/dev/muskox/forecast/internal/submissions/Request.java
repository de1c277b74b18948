package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.TimeText;
import dev.muskox.market.TimeTable;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/**
 * What to score, and how.
 *
 * @param targets empty to go by the submissions' columns
 * @param days the first and last day of the test, or empty to go by the submissions
 * @param zone of times that name none
 * @param strict whether any gap keeps an entry from being ranked
 */
public record Request(
        SubmissionFiles files,
        TimeTable truth,
        List<String> targets,
        List<LocalDate> days,
        Optional<ZoneId> zone,
        boolean strict) {
    /** {@code truthFiles} are not taken for submissions, should they lie among them. */
    public static Request of(List<String> submissions, TimeTable truth, List<String> truthFiles, List<String> targets) {
        return new Request(
                new SubmissionFiles(submissions, truthFiles),
                truth,
                List.copyOf(targets),
                List.of(),
                Optional.empty(),
                false);
    }

    public Request between(String from, String to) {
        TimeText.requireOrder(TimeText.firstDay(from), TimeText.lastDay(to));
        return new Request(files, truth, targets, List.of(TimeText.firstDay(from), TimeText.lastDay(to)), zone, strict);
    }

    public Request timeZone(String name) {
        return new Request(files, truth, targets, days, Optional.of(TimeText.zone(name)), strict);
    }

    public Request strictly() {
        return new Request(files, truth, targets, days, zone, true);
    }
}
