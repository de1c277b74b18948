package dev.muskox.forecast;

import dev.muskox.core.MuskoxException;
import dev.muskox.market.Availability;
import dev.muskox.market.MarketDays;
import dev.muskox.market.TimeTable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The columns that features can draw on, each under its rule.
 *
 * @param declared the columns that the user says are known ahead
 * @param sameTime whether there is no gate closure, so that every column but the target can be used as it is
 */
record Sources(TimeTable table, String target, Set<String> declared, boolean sameTime) {
    MarketDays days() {
        return new MarketDays(table.timeZone());
    }

    Known get(String column) {
        String name = table.columnName(column);
        Availability rule = Availability.of(name);
        if (name.equals(target)) {
            // What is forecast cannot be known in advance, whatever its name says.
            return new Known(
                    name, table.series(name), rule.coversDeliveryDay() ? Availability.DAY_AHEAD_PRICE : rule, Set.of());
        }
        if (sameTime) {
            return new Known(name, table.series(name), Availability.FORECAST, Set.of());
        }
        rule = declared.contains(name) ? Availability.FORECAST_ON_TRUST : rule;
        return new Known(
                name, table.series(name), rule, rule == Availability.FORECAST_ON_TRUST ? Set.of(name) : Set.of());
    }

    /** The columns with values whose names match, in the table's order. */
    List<Known> matching(String pattern) {
        return table.columns().stream()
                .filter(name -> name.matches(pattern))
                .map(this::get)
                .filter(column -> !column.isEmpty())
                .toList();
    }

    private boolean followsTarget(Known column) {
        return !sameTime
                && (column.name.equals(target)
                        || (Availability.of(target) == Availability.DAY_AHEAD_PRICE
                                && column.availability == Availability.DAY_AHEAD_PRICE));
    }

    Feature.Tie tie(Known column, boolean keepsLevel) {
        return !followsTarget(column) ? Feature.Tie.NONE : keepsLevel ? Feature.Tie.LEVEL : Feature.Tie.UNIT;
    }

    Sources declaring(List<String> columns) {
        Set<String> all = new HashSet<>(declared);
        for (String column : columns) {
            if (column.equals("all") && !table.has("all")) {
                table.columns().stream()
                        .filter(name -> !Availability.hasOwnRule(name) && !name.equals(target))
                        .forEach(all::add);
            } else if (table.columnName(column).equals(target)) {
                throw new MuskoxException(target + " is the target, so it cannot be declared known ahead.");
            } else if (Availability.of(table.columnName(column)) != Availability.FORECAST) {
                all.add(table.columnName(column));
            }
        }
        return new Sources(table, target, Set.copyOf(all), sameTime);
    }

    Sources joining(TimeTable other) {
        return new Sources(table.merge(other), target, declared, sameTime);
    }
}
