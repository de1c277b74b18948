package dev.muskox.internal.kernel;

import dev.muskox.core.internal.Warnings;
import java.lang.reflect.Field;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.util.StringStyler;

/** Shows our errors as their message alone. Any other keeps its trace, and all are legible in a dark theme. */
final class PlainErrors extends StringStyler {
    private static final String BOLD = "\033[1m";
    private static final String PLAIN = "\033[0m";
    private static final String WHITE_ON_RED = "\033[1;97;41m";

    private PlainErrors() {
        // Messages keep the theme's own colour, because a dark theme shows errors on red.
        super(PLAIN, BOLD, WHITE_ON_RED, _ -> "");
    }

    /** The kernel offers no hook for this. Should its field go, our errors are still short, having no trace. */
    static void install(BaseKernel kernel) {
        System.getProperties().putIfAbsent("muskox.traces", "false");
        try {
            Field field = BaseKernel.class.getDeclaredField("errorStyler");
            field.setAccessible(true);
            field.set(kernel, new PlainErrors());
        } catch (ReflectiveOperationException e) {
            Warnings.warn("This version of JJava shows errors in its own way.");
        }
    }

    @Override
    public String secondary(String text) {
        CellProgress.clearAll();
        return text.matches("-{10,}") ? "" : super.secondary(text.replaceFirst("^dev\\.muskox\\.core\\.\\w+: ", ""));
    }
}
