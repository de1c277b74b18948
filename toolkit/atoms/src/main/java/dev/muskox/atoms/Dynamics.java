package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A potential, an integrator, and when to stop; or several such stages fused with {@link #then}. Each system moves on to its
 * next stage, or stops, on its own. Options apply to the last stage. Finished structures have the properties "steps" and
 * "converged", which is 1 if every stage with a criterion met it.
 *
 * {@snippet :
 * Batch sampled = fire(argon).untilForcesBelow(0.01).then(langevin(argon, 5, 90, 0.01).steps(1000)).run(batch);
 * }
 */
public final class Dynamics {
    private static final int USUAL_LIMIT = 10_000;
    private static final double USUAL_SKIN = 1;

    /** 0 steps is none given. */
    record Phase(
            Potential potential,
            Integrator integrator,
            int steps,
            List<Predicate<LiveSystem>> criteria,
            List<Hook> hooks,
            @Nullable UnaryOperator<Structure> preparation) {
        boolean hasEnd() {
            return steps > 0 || !criteria.isEmpty();
        }

        int limit() {
            return steps > 0 ? steps : criteria.isEmpty() ? Integer.MAX_VALUE : USUAL_LIMIT;
        }
    }

    final List<Phase> phases;
    final List<Hook> commonHooks;
    final double skin;
    final boolean stress;

    private Dynamics(List<Phase> phases, List<Hook> commonHooks, double skin, boolean stress) {
        this.phases = phases;
        this.commonHooks = commonHooks;
        this.skin = skin;
        this.stress = stress;
    }

    public static Dynamics of(Potential potential, Integrator integrator) {
        List<String> lacking = integrator.needs().stream()
                .filter(name -> !potential.provides().contains(name))
                .sorted()
                .toList();
        if (!lacking.isEmpty()) {
            throw new MuskoxException("The integrator needs " + String.join(" and ", lacking)
                    + ", which the potential does not provide.");
        }
        return new Dynamics(
                List.of(new Phase(potential, integrator, 0, List.of(), List.of(), null)), List.of(), USUAL_SKIN, false);
    }

    /** For each system. With a criterion it is the most, by default 10,000. */
    public Dynamics steps(int count) {
        Phase last = phases.getLast();
        return withLast(new Phase(
                last.potential(),
                last.integrator(),
                Units.atLeastOne(count, "number of steps"),
                last.criteria(),
                last.hooks(),
                last.preparation()));
    }

    /** A system has converged once it meets all criteria after a step. */
    public Dynamics until(Predicate<LiveSystem> criterion) {
        Phase last = phases.getLast();
        return withLast(new Phase(
                last.potential(),
                last.integrator(),
                last.steps(),
                joined(last.criteria(), List.of(criterion)),
                last.hooks(),
                last.preparation()));
    }

    /** In eV/Angstrom, for the longest force. */
    public Dynamics untilForcesBelow(double limit) {
        Units.positive(limit, "limit of the forces");
        return until(system -> system.maxForce() < limit);
    }

    /** It sees the systems that are in this stage. */
    public Dynamics hook(Hook hook) {
        Phase last = phases.getLast();
        return withLast(new Phase(
                last.potential(),
                last.integrator(),
                last.steps(),
                last.criteria(),
                joined(last.hooks(), List.of(hook)),
                last.preparation()));
    }

    /** Changes each system as it enters this stage; for the first stage, that is at the start and at each refill. It keeps its id. */
    public Dynamics prepare(UnaryOperator<Structure> change) {
        Phase last = phases.getLast();
        UnaryOperator<Structure> earlier = Objects.requireNonNullElse(last.preparation(), UnaryOperator.identity());
        return withLast(new Phase(
                last.potential(),
                last.integrator(),
                last.steps(),
                last.criteria(),
                last.hooks(),
                earlier.andThen(change)::apply));
    }

    /** It sees the systems of all stages together, after their own hooks. */
    public Dynamics hookOnAll(Hook hook) {
        return new Dynamics(phases, joined(commonHooks, List.of(hook)), skin, stress);
    }

    /** For all stages: how far past the cutoff the neighbour list reaches, by default 1 Angstrom. It changes the speed alone. */
    public Dynamics skin(double angstrom) {
        return new Dynamics(phases, commonHooks, Units.notNegative(angstrom, "skin"), stress);
    }

    /** For all stages: computes the stress at each step too. */
    public Dynamics withStress() {
        return new Dynamics(phases, commonHooks, skin, true);
    }

    public Dynamics then(Dynamics next) {
        return new Dynamics(
                joined(phases, next.phases),
                joined(commonHooks, next.commonHooks),
                skin == USUAL_SKIN ? next.skin : skin,
                stress || next.stress);
    }

    private Dynamics withLast(Phase last) {
        return new Dynamics(joined(phases.subList(0, phases.size() - 1), List.of(last)), commonHooks, skin, stress);
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    public Structure run(Structure structure) {
        return run(Batch.of(structure)).get(0);
    }

    /** The finished structures, in the same order. If ids repeat, all are numbered anew, so that copies get noise of their own. */
    public Batch run(Batch batch) {
        requireEnds();
        try (Simulation simulation = start(batch)) {
            simulation.finish();
            return simulation.structures();
        }
    }

    /** For more structures than fit at once. The sink gets each as it finishes. */
    public void run(Sampler sampler, Consumer<Structure> sink) {
        requireEnds();
        try (var simulation = new Simulation(
                this, Simulation.Share.whole(this, sampler, 0), (system, _) -> sink.accept(system.result()))) {
            simulation.finish();
        }
    }

    /** A run that you advance step by step. Its last stage needs no end. */
    public Simulation start(Batch batch) {
        boolean idsDiffer =
                batch.structures().stream().map(Structure::id).distinct().count() == batch.size();
        return new Simulation(
                this,
                idsDiffer
                        ? batch
                        : Batch.of(batch.structures().stream()
                                .map(structure -> structure.withId(-1))
                                .toList()));
    }

    void requireEnds() {
        requireEnds(phases.size());
    }

    void requireEnds(int stages) {
        if (!phases.stream().limit(stages).allMatch(Phase::hasEnd)) {
            throw new MuskoxException("Each stage needs an end: steps(...), untilForcesBelow(...) or until(...).");
        }
    }

    @Override
    public String toString() {
        return phases.stream()
                .map(phase -> phase.integrator() + " on " + phase.potential()
                        + (!phase.hasEnd()
                                ? ", with no end yet"
                                : (phase.criteria().isEmpty() ? ", for " : ", until it converges or for ")
                                        + Text.count(phase.limit(), "step")))
                .collect(Collectors.joining("\nthen "));
    }
}
