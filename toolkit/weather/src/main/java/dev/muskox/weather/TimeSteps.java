package dev.muskox.weather;

import dev.muskox.arrays.Coordinate;
import dev.muskox.arrays.LabelledArray;
import dev.muskox.arrays.Slice;
import dev.muskox.arrays.ZarrGroup;
import dev.muskox.arrays.ZarrStore;
import dev.muskox.arrays.internal.steps.Fields;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.CacheFolder;
import dev.muskox.core.internal.text.Text;
import dev.muskox.pipeline.Source;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A source with an index for each time step of a Zarr store or a NetCDF file. An index yields one item for each variable,
 * which keeps its time dimension.
 *
 * {@snippet :
 * timeSteps("era5.zarr", "t2m", "u10m").between("2020-06", "2020-08").stepsPerIndex(24);
 * }
 */
public final class TimeSteps implements Source<LabelledArray> {
    private final ZarrStore store;
    private final List<String> names;
    private final List<String> period;
    private final int stepsPerIndex;
    private transient @Nullable List<LabelledArray> opened;

    private TimeSteps(ZarrStore store, List<String> names, List<String> period, int stepsPerIndex) {
        this.store = store;
        this.names = names;
        this.period = period;
        this.stepsPerIndex = stepsPerIndex;
        variables();
    }

    /** The variables must have the same times. */
    public static TimeSteps of(ZarrStore store, String... variables) {
        if (variables.length == 0) {
            throw new MuskoxException("Name at least one variable. " + store.location() + " has "
                    + Text.list(store.group().arrayPaths(), 20) + ".");
        }
        return new TimeSteps(store.absolute(), Stream.of(variables).distinct().toList(), List.of(), 1);
    }

    /** From the start of one time to the end of another, such as "2020-06" or "2020-06-01T12". */
    public TimeSteps between(String from, String to) {
        return new TimeSteps(store, names, List.of(from, to), stepsPerIndex);
    }

    /** By default 1. Match the store's chunks, so that each is decoded once. */
    public TimeSteps stepsPerIndex(int count) {
        if (count < 1) {
            throw new MuskoxException("An index needs at least 1 step, not " + count + ".");
        }
        return new TimeSteps(store, names, period, count);
    }

    private synchronized List<LabelledArray> variables() {
        if (opened == null) {
            ZarrGroup group = store.group();
            List<String> groups =
                    names.stream().anyMatch(name -> !group.arrayNames().contains(name))
                            ? group.groupNames()
                            : List.of();
            List<LabelledArray> all = names.stream()
                    .map(name -> group.variable(groups.contains(name) ? name + "/" + name : name))
                    .map(variable -> period.isEmpty()
                            ? variable
                            : variable.between(Fields.times(variable).name(), period.getFirst(), period.getLast()))
                    .toList();
            for (LabelledArray variable : all) {
                if (!Arrays.equals(
                        Fields.times(variable).seconds(),
                        Fields.times(all.getFirst()).seconds())) {
                    throw new MuskoxException(variable.name() + " has other times than "
                            + all.getFirst().name() + ". Give each a pipeline of its own.");
                }
            }
            opened = all;
        }
        return opened;
    }

    private Coordinate times() {
        return Fields.findTimes(variables().getFirst()).orElseThrow();
    }

    @Override
    public String name() {
        return "time-steps";
    }

    @Override
    public Map<String, ?> settings() {
        return Map.of(
                "store",
                store.location(),
                "variables",
                names,
                "times",
                CacheFolder.key(times().seconds()),
                "steps-per-index",
                stepsPerIndex);
    }

    @Override
    public int size() {
        return Math.ceilDiv(times().size(), stepsPerIndex);
    }

    @Override
    public void read(int index, Consumer<LabelledArray> items) {
        Slice steps = Slice.range((long) index * stepsPerIndex, Math.min(times().size(), (index + 1L) * stepsPerIndex));
        variables()
                .forEach(variable -> items.accept(
                        variable.index(Fields.findTimes(variable).orElseThrow().dimension(), steps)
                                .load()));
    }

    @Override
    public String toString() {
        return Text.format(
                "%,d indices of %s in %s, %s",
                size(), Text.list(names, 10), store.location().replaceFirst("^/.*/(?=.)", ""), times());
    }
}
