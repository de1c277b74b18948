package dev.muskox.internal.kernel;

import org.dflib.jjava.jupyter.kernel.util.StringStyler;

/** JJava's style for errors, without its ruler and its black and red, which a dark theme hides. */
final class PlainErrors extends StringStyler {
    PlainErrors() {
        super(CellError.PLAIN, CellError.BOLD, CellError.MARKED, _ -> "");
    }

    @Override
    public String secondary(String text) {
        // Our errors come with their class when they are thrown while a result is drawn.
        return text.matches("-{10,}") ? "" : super.secondary(text.replaceFirst("^dev\\.muskox\\.core\\.\\w+: ", ""));
    }
}
