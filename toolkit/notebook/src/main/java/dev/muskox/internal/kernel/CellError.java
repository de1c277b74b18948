package dev.muskox.internal.kernel;

import java.io.PrintWriter;

/** An error that is laid out already. A kernel shows what an exception prints as its trace, so this prints the layout. */
final class CellError extends RuntimeException {
    static final String PLAIN = "\033[0m";
    static final String BOLD = "\033[1m";
    /** Black on amber. Themes change the sixteen named colours and the background of errors, but not these. */
    static final String MARKED = "\033[38;2;0;0;0;48;2;255;213;79m";

    CellError(String layout) {
        super(layout, null, false, false);
    }

    @Override
    public String getLocalizedMessage() {
        return String.valueOf(getMessage()).replaceAll("\033\\[[\\d;]*m", "");
    }

    @Override
    public void printStackTrace(PrintWriter out) {
        // Undoes the style that the kernel starts each line with.
        String.valueOf(getMessage()).lines().forEach(line -> out.println(PLAIN + line));
    }
}
