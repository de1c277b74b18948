package dev.muskox.atoms;

import dev.muskox.atoms.internal.hooks.ScheduledHook;
import dev.muskox.atoms.internal.pairs.Cores;
import dev.muskox.core.CancelledException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.core.internal.work.Progress;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A run in progress. Systems share nothing, so they are moved and computed side by side. Closing it closes its hooks.
 *
 * {@snippet :
 * try (Simulation run = nve(argon, 5).start(batch)) {
 *     run.step();
 *     IO.println(run.structures().energies()[0]);
 * }
 * }
 */
public final class Simulation implements AutoCloseable {
    private static final int ATOMS_WORTH_SHARING = 200;

    /** One worker's part of a run: the stages from {@code firstStage} up to {@code endStage}, for the systems that the sampler admits. */
    record Share(int rank, int firstStage, int endStage, Sampler sampler, IntFunction<LiveSystem> arrivals) {
        static Share whole(Dynamics dynamics, Sampler sampler, int rank) {
            return new Share(
                    rank, 0, dynamics.phases.size(), sampler, index -> LiveSystem.of(sampler.dataset(), index));
        }
    }

    /** A system in flight. */
    private static final class Member {
        final Sampler.Feed.Ticket ticket;
        LiveSystem system;
        Integrator.Stepper stepper = () -> {};
        boolean meetsCriteria;

        Member(LiveSystem system, Sampler.Feed.Ticket ticket) {
            this.system = system;
            this.ticket = ticket;
        }
    }

    private final Dynamics dynamics;
    private final Share share;
    private final Sampler.Feed feed;
    private final ObjIntConsumer<LiveSystem> sink;
    private final List<Hook> hooks;
    private final Set<HookStage> watched = EnumSet.noneOf(HookStage.class);
    private final java.util.Deque<Hook> opened = new java.util.ArrayDeque<>();
    private final List<Member> members = new ArrayList<>();
    private final Map<Integer, Structure> finished;
    private long done;
    private int count;
    private int admitted;
    private boolean warned;
    private boolean ending;
    private boolean closed;

    Simulation(Dynamics dynamics, Batch batch) {
        this(dynamics, batch, new TreeMap<>());
    }

    private Simulation(Dynamics dynamics, Batch batch, Map<Integer, Structure> finished) {
        this(
                dynamics,
                Share.whole(dynamics, Sampler.of(batch), 0),
                (system, index) -> finished.put(index, system.result()),
                finished);
    }

    /** The sink gets each system that leaves the share's last stage, with its index in the data set. */
    Simulation(Dynamics dynamics, Share share, ObjIntConsumer<LiveSystem> sink) {
        this(dynamics, share, sink, Map.of());
    }

    private Simulation(
            Dynamics dynamics, Share share, ObjIntConsumer<LiveSystem> sink, Map<Integer, Structure> finished) {
        dynamics.requireEnds(dynamics.phases.size() - 1);
        this.dynamics = dynamics;
        this.share = share;
        this.sink = sink;
        this.finished = finished;
        feed = share.sampler().new Feed();
        hooks = Stream.concat(phases().flatMap(phase -> phase.hooks().stream()), dynamics.commonHooks.stream())
                .toList();
        hooks.forEach(hook -> watched.addAll(hook.stages()));
        try {
            hooks.stream().map(ScheduledHook::unwrapped).distinct().forEach(hook -> {
                hook.open();
                opened.push(hook);
            });
            refill();
        } catch (RuntimeException | Error e) {
            try (Simulation _ = this) {
                throw e;
            }
        }
    }

    private Stream<Dynamics.Phase> phases() {
        return dynamics.phases.subList(share.firstStage(), share.endStage()).stream();
    }

    /** Moves every unfinished system by one step, with the hooks. It returns whether any system has steps left. */
    public boolean step() {
        if (closed) {
            throw new MuskoxException("This run is closed. Start another from its structures().");
        }
        if (!members.isEmpty()) {
            Cancellation.check();
            advance();
            refill();
        }
        return !members.isEmpty();
    }

    /** The batch as it is now, in its first order. */
    public Batch structures() {
        Map<Integer, Structure> all = new TreeMap<>(finished);
        members.forEach(member -> all.put(member.ticket.index(), member.system.snapshot()));
        return Batch.of(List.copyOf(all.values()));
    }

    /** An error in closing one hook neither skips the others nor hides an earlier error. */
    @Override
    public void close() {
        interface Closer extends AutoCloseable {
            @Override
            void close();
        }
        closed = true;
        if (!opened.isEmpty()) {
            try (Closer _ = this::close) {
                opened.pop().close();
            }
        }
    }

    @Override
    public String toString() {
        return Text.count(members.size(), "system") + " in flight after " + Text.count(count, "step");
    }

    void finish() {
        int size = share.sampler().dataset().size();
        try (var progress = new Progress(
                "Steps of all systems",
                size * phases().mapToLong(Dynamics.Phase::limit).sum())) {
            while (step()) {
                progress.reach(done, List.of());
            }
        }
        if (admitted < size) {
            Warnings.warn("A hook ended the run, so " + Text.count(size - admitted, "structure") + " never started.");
        }
    }

    int rank() {
        return share.rank();
    }

    void end() {
        if (share.endStage() < dynamics.phases.size()) {
            throw new MuskoxException(
                    "With the stages apart, only a hook of the last stage can end a run. End this stage with until(...).");
        }
        ending = true;
    }

    private void refill() {
        if (ending || (count % share.sampler().refillSteps() != 0 && !members.isEmpty())) {
            return;
        }
        List<Member> fresh = Stream.generate(feed::take)
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .map(ticket -> new Member(share.arrivals().apply(ticket.index()), ticket))
                .toList();
        members.addAll(fresh);
        admitted += fresh.size();
        if (!fresh.isEmpty()
                && !warned
                && members.stream().map(member -> member.system.id()).distinct().count() < members.size()) {
            Warnings.warn(
                    "Several systems have the same id, so they would get the same noise. Number them with withId(...).");
            warned = true;
        }
        enter(fresh);
    }

    private Dynamics.Phase phase(Member member) {
        return dynamics.phases.get(member.system.stage);
    }

    /** The first half-step needs forces, with whatever the stage's hooks do to them. */
    private void enter(List<Member> entering) {
        for (Member member : entering) {
            UnaryOperator<Structure> preparation = phase(member).preparation();
            if (preparation != null) {
                naming(member, _ -> member.system = member.system.changedBy(preparation));
            }
            member.system.simulation = this;
        }
        each(entering, member -> {
            Dynamics.Phase phase = phase(member);
            member.system.use(
                    phase.potential(),
                    dynamics.skin,
                    dynamics.stress || phase.integrator().needs().contains(Structure.STRESS));
            phase.integrator().provides().forEach(member.system::provide);
            member.stepper = phase.integrator().start(member.system);
        });
        fire(HookStage.BEFORE_COMPUTE, entering, true);
        each(entering, member -> member.system.compute());
        fire(HookStage.AFTER_COMPUTE, entering, true);
    }

    private void advance() {
        Consumer<Member> check = member -> member.meetsCriteria = meetsCriteria(member);
        // Where no hook looks between two parts of a step, a system goes on while it is in the processor's cache.
        Consumer<Member> pending = null;
        for (HookStage stage : EnumSet.range(HookStage.BEFORE_STEP, HookStage.AFTER_STEP)) {
            if (isDue(stage)) {
                if (pending != null) {
                    each(members, pending);
                }
                pending = null;
                fire(stage, members, false);
            }
            Consumer<Member> next = switch (stage) {
                case BEFORE_PRE_UPDATE -> member -> member.stepper.preUpdate();
                case BEFORE_COMPUTE -> member -> member.system.compute();
                case BEFORE_POST_UPDATE -> member -> member.stepper.postUpdate();
                default -> null;
            };
            pending = next == null ? pending : pending == null ? next : pending.andThen(next);
        }
        if (pending != null) {
            each(members, pending);
        }
        members.forEach(check);
        fire(
                HookStage.ON_CONVERGE,
                members.stream().filter(member -> member.meetsCriteria).toList(),
                false);
        count++;
        moveOn();
    }

    private boolean meetsCriteria(Member member) {
        List<Predicate<LiveSystem>> criteria = phase(member).criteria();
        for (Predicate<LiveSystem> criterion : criteria) {
            if (!criterion.test(member.system)) {
                return false;
            }
        }
        return !criteria.isEmpty();
    }

    private void moveOn() {
        List<Member> entering = new ArrayList<>();
        for (Member member : members) {
            LiveSystem system = member.system;
            Dynamics.Phase phase = phase(member);
            system.steps++;
            done++;
            boolean isThrough = ++system.stepsInStage >= phase.limit() || member.meetsCriteria;
            if (isThrough) {
                done += phase.limit() - system.stepsInStage;
                system.converged &= member.meetsCriteria || phase.criteria().isEmpty();
                system.stepsInStage = 0;
                system.stage++;
            }
            if (ending || system.stage == share.endStage()) {
                system.converged &= dynamics.phases.subList(system.stage, share.endStage()).stream()
                        .allMatch(left -> left.criteria().isEmpty());
                naming(member, _ -> system.requireFinite());
                feed.giveBack(member.ticket);
                sink.accept(system, member.ticket.index());
            } else if (isThrough) {
                entering.add(member);
            }
        }
        members.removeIf(member -> ending || member.system.stage == share.endStage());
        enter(entering);
    }

    private void each(List<Member> chosen, Consumer<Member> work) {
        if (!chosen.isEmpty()) {
            Cores.forEach(
                    chosen,
                    (long) chosen.size() * chosen.getFirst().system.size() >= ATOMS_WORTH_SHARING,
                    member -> naming(member, work));
        }
    }

    private void naming(Member member, Consumer<Member> work) {
        try {
            work.accept(member);
        } catch (CancelledException e) {
            throw e;
        } catch (MuskoxException e) {
            throw new MuskoxException("System " + member.system.id() + ", step " + count + ": " + e.getMessage(), e);
        }
    }

    private boolean isDue(HookStage stage) {
        return watched.contains(stage) && hooks.stream().anyMatch(hook -> isDue(hook, stage, false));
    }

    private boolean isDue(Hook hook, HookStage stage, boolean isEntry) {
        return hook.stages().contains(stage) && (isEntry || count % hook.frequency() == 0);
    }

    private void fire(HookStage stage, List<Member> chosen, boolean isEntry) {
        for (int number = 0; watched.contains(stage) && number <= dynamics.phases.size(); number++) {
            boolean common = number == dynamics.phases.size();
            int own = number;
            List<Hook> due = (common
                            ? dynamics.commonHooks
                            : dynamics.phases.get(number).hooks())
                    .stream().filter(hook -> isDue(hook, stage, isEntry)).toList();
            List<LiveSystem> systems = due.isEmpty()
                    ? List.of()
                    : chosen.stream()
                            .map(member -> member.system)
                            .filter(system -> common || system.stage == own)
                            .toList();
            if (!systems.isEmpty()) {
                due.forEach(hook -> hook.run(new Step(count, stage, systems, isEntry)));
            }
        }
    }
}
