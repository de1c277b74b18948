package dev.muskox;

import dev.muskox.forecast.Comparison;
import dev.muskox.forecast.internal.submissions.Request;
import dev.muskox.forecast.internal.submissions.Standings;
import dev.muskox.internal.display.StandingsViews;
import dev.muskox.market.TimeTable;
import dev.muskox.plot.Chart;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tech.tablesaw.api.Table;

/**
 * Submissions ranked against the truth, on the periods that they have in common. In a notebook it shows as a leaderboard.
 *
 * {@snippet :
 * score("submissions", "truth.csv").between("2023-10-01", "2023-12-25").strict().report("scores.html");
 * }
 */
public final class Scoreboard {
    private final Standings standings;

    private Scoreboard(Request request) {
        standings = new Standings(request);
    }

    static Scoreboard of(List<String> submissions, TimeTable truth, List<String> truthFiles, String... targets) {
        return new Scoreboard(Request.of(submissions, truth, truthFiles, List.of(targets)));
    }

    /** Scores again on these delivery days, in place of those that at least half of the teams forecast. */
    public Scoreboard between(String from, String to) {
        return new Scoreboard(standings.request().between(from, to));
    }

    /** Scores again, and ranks only entries without a gap. No team can then take a period out of the test. */
    public Scoreboard strict() {
        return new Scoreboard(standings.request().strictly());
    }

    /** Scores again, with this clock for the submissions whose times name none. */
    public Scoreboard timeZone(String zone) {
        return new Scoreboard(standings.request().timeZone(zone));
    }

    /** The scores with the best first, and the p-values of each entry against the first and the next. */
    public Table leaderboard() {
        return StandingsViews.table(standings);
    }

    /** Tests whether the first entry's errors are smaller than the second's by more than chance. */
    public Comparison compare(String entry, String other) {
        return standings.compare(entry, other);
    }

    /** The files and entries that are not on the leaderboard, each with its reason. */
    public Map<String, String> unranked() {
        return standings.unranked();
    }

    /** Sentences on missing and repeated rows, on what was guessed, and on entries that look wrong. */
    public List<String> notes() {
        return standings.notes();
    }

    /** The three best entries against what happened. */
    public Chart plot() {
        return StandingsViews.forecasts(standings);
    }

    /** Writes the leaderboard, the tests and charts as one HTML file that opens offline, and returns its path. */
    public Path report(String file) {
        return StandingsViews.report(standings, file);
    }

    public String toHtml() {
        return StandingsViews.html(standings);
    }

    @Override
    public String toString() {
        return StandingsViews.text(standings);
    }
}
