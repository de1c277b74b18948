package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.api.Wrapper;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.forecast.internal.plan.ModelTree;
import dev.muskox.forecast.internal.plan.Plans;
import java.util.List;

/**
 * A weighted mean of several forecasters. Each day's weights come from the members' own forecasts of the days before, so
 * a run starts that many days early where the history allows.
 *
 * {@snippet :
 * Result result = backtest(data, "2024-01-01", "2024-12-31", ensemble(lear(), boosted(), mlp()));
 * }
 */
public final class Ensemble extends Wrapper<ModelTree> implements Forecaster {
    private static final int USUAL_MEMORY = 28;

    private final List<Forecaster> members;
    /** 0 for equal weights. */
    private final int memoryDays;

    private final boolean membersAreOptional;
    private final String name;

    private Ensemble(String name, List<Forecaster> members, int memoryDays, boolean membersAreOptional) {
        this.membersAreOptional = membersAreOptional;
        this.name = name;
        this.members = members;
        this.memoryDays = memoryDays;
    }

    public static Ensemble of(List<Forecaster> members) {
        Plans.requireDistinct(members);
        if (members.stream().anyMatch(member -> ModelTree.of(member).hasQuantiles())) {
            throw new MuskoxException(
                    "An ensemble averages point forecasts. Call quantiles() on it, not on its members.");
        }
        return new Ensemble("ensemble", List.copyOf(members), USUAL_MEMORY, false);
    }

    /** How far back the errors count, for example "56d". The default is 28 days. */
    public Ensemble learningOver(String length) {
        return new Ensemble(name, members, TimeText.days(length), membersAreOptional);
    }

    /** The plain mean. */
    public Ensemble equalWeights() {
        return new Ensemble(name, members, 0, membersAreOptional);
    }

    /** Does without a member whose native library does not load on this machine, and says so, as {@code best} does. */
    public Ensemble withOptionalMembers() {
        return new Ensemble(name, members, memoryDays, true);
    }

    public List<Forecaster> members() {
        return members;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Ensemble named(String newName) {
        return new Ensemble(newName, members, memoryDays, membersAreOptional);
    }

    @Override
    public String toString() {
        return name + ": the mean of "
                + Text.list(members.stream().map(Forecaster::name).toList(), 20)
                + (memoryDays == 0 ? "" : ", weighted by the last " + Text.count(memoryDays, "day"));
    }

    @Override
    protected ModelTree unwrap() {
        return new ModelTree.Mean(name, ModelTree.of(members), memoryDays, membersAreOptional);
    }
}
