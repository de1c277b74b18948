package dev.muskox.atoms;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Feeds a data set into a run: as systems finish, the next that fit take their place. One without an id gets its index.
 *
 * @param refillSteps how many steps pass between refills
 */
public record Sampler(Dataset dataset, int maxAtoms, long maxPairs, int maxSystems, int refillSteps) {
    /** How far past the oldest waiting structure it looks for smaller ones. */
    private static final int LOOK_AHEAD = 256;

    public Sampler {
        Units.atLeastOne(maxAtoms, "most atoms");
        Units.positive((double) maxPairs, "most pairs");
        Units.atLeastOne(maxSystems, "most systems");
        Units.atLeastOne(refillSteps, "steps between refills");
    }

    /** With no limits yet. */
    public static Sampler of(Dataset dataset) {
        return new Sampler(dataset, Integer.MAX_VALUE, Long.MAX_VALUE, Integer.MAX_VALUE, 1);
    }

    public Sampler maxAtoms(int count) {
        return new Sampler(dataset, count, maxPairs, maxSystems, refillSteps);
    }

    /** By the data set's {@link Dataset#pairs}. */
    public Sampler maxPairs(long count) {
        return new Sampler(dataset, maxAtoms, count, maxSystems, refillSteps);
    }

    public Sampler maxSystems(int count) {
        return new Sampler(dataset, maxAtoms, maxPairs, count, refillSteps);
    }

    public Sampler refillEvery(int steps) {
        return new Sampler(dataset, maxAtoms, maxPairs, maxSystems, steps);
    }

    /** One run's progress through the data set. */
    final class Feed {
        record Ticket(int index, int atoms, long pairs) {}

        private final List<Ticket> waiting = new ArrayList<>();
        private int next;
        private long atoms;
        private long pairs;
        private int systems;

        /** The next that fits. */
        Optional<Ticket> take() {
            for (int i = 0;
                    systems < maxSystems && i < LOOK_AHEAD && (i < waiting.size() || next < dataset.size());
                    i++) {
                if (i == waiting.size()) {
                    waiting.add(checked(new Ticket(next, dataset.atoms(next), dataset.pairs(next++))));
                }
                Ticket ticket = waiting.get(i);
                if (atoms + ticket.atoms() <= maxAtoms && pairs + ticket.pairs() <= maxPairs) {
                    count(ticket, 1);
                    return Optional.of(waiting.remove(i));
                }
            }
            return Optional.empty();
        }

        private Ticket checked(Ticket ticket) {
            if (ticket.atoms() > maxAtoms || ticket.pairs() > maxPairs) {
                throw new MuskoxException("Structure " + ticket.index() + " alone, with "
                        + Text.count(ticket.atoms(), "atom") + ", is past the sampler's limits. Raise them.");
            }
            return ticket;
        }

        void giveBack(Ticket ticket) {
            count(ticket, -1);
        }

        private void count(Ticket ticket, int sign) {
            atoms += (long) sign * ticket.atoms();
            pairs += sign * ticket.pairs();
            systems += sign;
        }
    }
}
