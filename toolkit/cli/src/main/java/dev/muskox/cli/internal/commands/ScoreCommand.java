package dev.muskox.cli.internal.commands;

import dev.muskox.cli.internal.options.MarketOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.cli.internal.output.ResultJson;
import dev.muskox.core.MuskoxException;
import dev.muskox.forecast.internal.submissions.Request;
import dev.muskox.forecast.internal.submissions.Standings;
import dev.muskox.internal.display.StandingsViews;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code muskox score}. */
@Command(
        name = "score",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Ranks forecast files against the truth and prints a leaderboard.")
public final class ScoreCommand implements Runnable {
    @Parameters(
            arity = "1..*",
            paramLabel = "SUBMISSION",
            description = "Forecast files, folders of them, or globs. A team has its file's name.")
    List<String> submissions = new ArrayList<>();

    @Option(
            names = "--truth",
            required = true,
            paramLabel = "FILE",
            description = "A market file or folder with what happened. It may be repeated.")
    List<String> truth = new ArrayList<>();

    @Option(
            names = "--target",
            split = ",",
            paramLabel = "COLUMN",
            description = "The truth's columns to score (default: those that the submissions name).")
    List<String> targets = new ArrayList<>();

    @Option(
            names = "--from",
            paramLabel = "DAY",
            description = "First delivery day (default: the days that at least half of the teams forecast).")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "DAY", description = "Last delivery day, included.")
    @Nullable
    String to;

    @Option(names = "--strict", description = "Rank only entries without a gap.")
    boolean strict;

    @Option(names = "--json", description = "Print the scores as JSON.")
    boolean json;

    @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML report.")
    @Nullable
    String reportFile;

    @Option(
            names = "--tz",
            paramLabel = "ZONE",
            description =
                    "Time zone of times whose file names none, in the truth and the submissions (default: the market's).")
    @Nullable
    String timeZone;

    @Option(
            names = "--resolution",
            paramLabel = "STEP",
            description = "Score on periods of 15min, 1h, 1d or the like (default: the truth's own).")
    @Nullable
    String resolution;

    @Option(names = "--zone", paramLabel = "ZONE", description = "The truth's bidding zone (default: the first in it).")
    @Nullable
    String biddingZone;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "day-first or month-first, for the truth.")
    @Nullable
    String dateOrder;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma, for the truth.")
    @Nullable
    String decimal;

    @Option(
            names = "--conflicts",
            paramLabel = "RULE",
            description = "refuse, keep-first or keep-last, where the truth's values disagree (default: refuse).")
    String conflicts = "refuse";

    @Override
    public void run() {
        if ((from == null) != (to == null)) {
            throw new MuskoxException("Give both --from and --to, or neither.");
        }
        Request request = Request.of(submissions, truthOptions().read(), truth, targets);
        request = from == null || to == null ? request : request.between(from, to);
        request = timeZone == null ? request : request.timeZone(timeZone);
        if (reportFile != null) {
            Output.requireWritable(
                    reportFile,
                    Stream.concat(
                                    truth.stream(),
                                    request.files().files().stream().map(Path::toString))
                            .toList());
        }
        var standings = new Standings(strict ? request.strictly() : request);
        if (reportFile != null) {
            StandingsViews.report(standings, reportFile);
        }
        Output.result((json ? ResultJson.of(standings) : StandingsViews.text(standings)) + "\n");
    }

    private MarketOptions truthOptions() {
        var options = new MarketOptions();
        options.files = truth;
        options.timeZone = timeZone;
        options.resolution = resolution;
        options.biddingZone = biddingZone;
        options.dateOrder = dateOrder;
        options.decimal = decimal;
        options.conflicts = conflicts;
        return options;
    }
}
