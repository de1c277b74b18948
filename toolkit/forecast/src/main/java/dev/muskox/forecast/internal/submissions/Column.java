package dev.muskox.forecast.internal.submissions;

import dev.muskox.market.Series;
import java.util.List;

/**
 * One series in a submission.
 *
 * @param model the cell in the column {@code model}, or empty
 * @param about the cell in the column {@code target}, or empty
 * @param stated the values for as long as the file says that they hold
 * @param held the same, but samples hold until the next one
 * @param horizon the furthest that it is scored at, in days
 * @param faults sentences on repeated rows and bad cells
 */
record Column(
        String model, String about, String heading, Series stated, Series held, int horizon, List<String> faults) {}
