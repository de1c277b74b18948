package dev.muskox.atoms;

import dev.muskox.core.CancelledException;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.Cancellation;
import dev.muskox.core.internal.Progress;
import dev.muskox.core.internal.Warnings;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The step loop of one run. Systems share nothing, so they are moved and computed side by side. */
final class Simulation {
    private static final int ATOMS_WORTH_SHARING = 200;

    /** A system in flight. */
    private static final class Member {
        final LiveSystem system;
        final Sampler.Feed.Ticket ticket;
        Integrator.Stepper stepper = () -> {};
        long steps;
        boolean converged = true;
        boolean meetsCriteria;

        Member(LiveSystem system, Sampler.Feed.Ticket ticket) {
            this.system = system;
            this.ticket = ticket;
        }
    }

    private final Dynamics dynamics;
    private final Sampler sampler;
    private final Sampler.Feed feed;
    private final ObjIntConsumer<Structure> sink;
    private final List<Hook> hooks;
    private final Set<HookStage> watched = EnumSet.noneOf(HookStage.class);
    private final List<Member> members = new ArrayList<>();
    private final long stepsOfEach;
    private long done;
    private int count;
    private boolean warned;

    Simulation(Dynamics dynamics, Sampler sampler, ObjIntConsumer<Structure> sink) {
        if (dynamics.phases.stream()
                .anyMatch(phase -> phase.steps() == 0 && phase.criteria().isEmpty())) {
            throw new MuskoxException("Each stage needs an end: steps(...), untilForcesBelow(...) or until(...).");
        }
        this.dynamics = dynamics;
        this.sampler = sampler;
        this.sink = sink;
        feed = sampler.new Feed();
        hooks = Stream.concat(
                        dynamics.phases.stream().flatMap(phase -> phase.hooks().stream()),
                        dynamics.commonHooks.stream())
                .toList();
        hooks.forEach(hook -> watched.addAll(hook.stages()));
        stepsOfEach = dynamics.phases.stream().mapToLong(Dynamics.Phase::limit).sum();
    }

    void run() {
        runWithin(hooks.stream().map(ScheduledHook::unwrapped).distinct().iterator());
    }

    /** Each hook that has opened is closed, and an error in closing hides no earlier one. */
    private void runWithin(Iterator<Hook> unopened) {
        interface Closer extends AutoCloseable {
            @Override
            void close();
        }
        if (unopened.hasNext()) {
            Hook hook = unopened.next();
            hook.open();
            try (Closer _ = hook::close) {
                runWithin(unopened);
            }
            return;
        }
        try (var progress = new Progress(
                "Steps of all systems", stepsOfEach * sampler.dataset().size())) {
            for (refill(); !members.isEmpty(); refill()) {
                Cancellation.check();
                step();
                progress.reach(done, List.of());
            }
        }
    }

    private void refill() {
        if (count % sampler.refillSteps() == 0 || members.isEmpty()) {
            List<Member> fresh = Stream.generate(feed::take)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::orElseThrow)
                    .map(ticket -> {
                        Structure structure = sampler.dataset().get(ticket.index());
                        return new Member(
                                new LiveSystem(structure.id() < 0 ? structure.withId(ticket.index()) : structure),
                                ticket);
                    })
                    .toList();
            members.addAll(fresh);
            if (!fresh.isEmpty()
                    && !warned
                    && members.stream()
                                    .map(member -> member.system.id())
                                    .distinct()
                                    .count()
                            < members.size()) {
                Warnings.warn(
                        "Several systems have the same id, so they would get the same noise. Number them with withId(...).");
                warned = true;
            }
            enter(fresh);
        }
    }

    private Dynamics.Phase phase(Member member) {
        return dynamics.phases.get(member.system.stage);
    }

    /** The first half-step needs forces, with whatever the stage's hooks do to them. */
    private void enter(List<Member> entering) {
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

    private void step() {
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
            member.steps++;
            done++;
            if (++system.stepsInStage >= phase.limit() || member.meetsCriteria) {
                done += phase.limit() - system.stepsInStage;
                member.converged &= member.meetsCriteria || phase.criteria().isEmpty();
                system.stepsInStage = 0;
                if (++system.stage < dynamics.phases.size()) {
                    entering.add(member);
                } else {
                    naming(member, finished -> finished.system.requireFinite());
                    feed.giveBack(member.ticket);
                    sink.accept(
                            system.snapshot()
                                    .withProperty("steps", (double) member.steps)
                                    .withProperty("converged", member.converged ? 1 : 0),
                            member.ticket.index());
                }
            }
        }
        members.removeIf(member -> member.system.stage == dynamics.phases.size());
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
        return hook.stages().contains(stage)
                && (isEntry || stage == HookStage.ON_CONVERGE || count % hook.frequency() == 0);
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
