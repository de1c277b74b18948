package dev.muskox.forecast;

import dev.muskox.market.TimeTable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The forecasts and scores of a backtest, without pictures. */
public final class Evaluation {
    static final String ACTUAL = "actual";

    private final String title;
    private final String target;
    private final List<Score> scores;
    private final TimeTable forecasts;
    private final List<String> onTrust;
    private final List<String> notes;

    Evaluation(
            String title,
            String target,
            List<Score> scores,
            TimeTable forecasts,
            List<String> onTrust,
            List<String> notes) {
        this.title = title;
        this.target = target;
        this.scores = List.copyOf(scores);
        this.forecasts = forecasts;
        this.onTrust = List.copyOf(onTrust);
        this.notes = List.copyOf(notes);
    }

    /** What was tested, on which days, and how. */
    public String title() {
        return title;
    }

    public String target() {
        return target;
    }

    /** In the order in which the models were given. */
    public List<Score> scores() {
        return scores;
    }

    /** The column {@code actual}, and one for each model. */
    public TimeTable forecasts() {
        return forecasts;
    }

    /** The inputs that may not have been known at gate closure. */
    public List<String> onTrust() {
        return onTrust;
    }

    /** Sentences on what was taken on trust, dropped or missing. */
    public List<String> notes() {
        return notes;
    }

    @Override
    public String toString() {
        return Stream.of(forecasts.labels(), List.of(title), scores, notes)
                .flatMap(List::stream)
                .map(String::valueOf)
                .collect(Collectors.joining("\n"));
    }
}
