package dev.muskox.forecast.internal.run;

import dev.muskox.forecast.Model;
import dev.muskox.forecast.internal.inputs.Rows;
import java.io.Serializable;

/** A model, on the rows that a frame gives. It can be sent to another process. */
public interface RowModel extends Serializable {
    String name();

    /** The model without its variations. Its name says which model can restore a fit. */
    Model base();

    boolean stabilised();

    RowPredictor fit(Rows rows, double[] targets);
}
