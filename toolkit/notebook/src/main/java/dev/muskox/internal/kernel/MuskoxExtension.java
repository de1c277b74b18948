package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Progress;
import dev.muskox.plot.internal.page.Screen;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Map;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.Extension;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;

/** JJava finds this on the class path. It imports the toolkit, and makes its values, progress and errors show inline. */
public final class MuskoxExtension implements Extension {
    @Override
    public void install(BaseKernel kernel) {
        kernel.evalRaw(String.join("\n", Imports.lines()));
        Progress.showOn(() -> new CellProgress((formats, id, isNew) -> send(kernel, formats, id, isNew)));
        Screen.use(chart -> kernel.display(kernel.getRenderer().render(chart)));
        // The kernel looks for the nearest registered type, so its own and the user's registrations come first.
        kernel.getRenderer()
                .createRegistration(Object.class)
                .supporting(MIMEType.ANY)
                .register((value, context) -> Displays.of(value)
                        .forEach((type, content) -> context.renderIfRequested(MIMEType.parse(type), () -> content)));
        try {
            var shell = (JShell) Reflection.ask(kernel, "getJShell");
            var loader = (URLClassLoader) Reflection.ask(kernel, "getClassLoader");
            Problems problems = Problems.watch(shell);
            Reflection.set(kernel, "errorStyler", new PlainErrors());
            CellClasses.install(loader);
            new Requests(problems, new AddedJars(loader), new Javadocs(shell), new ColumnNames(shell, loader))
                    .install();
        } catch (IllegalStateException e) {
            Warnings.warn("This version of JJava keeps its own errors, interrupts and completion: " + e.getMessage());
        }
        if (Boolean.getBoolean("muskox.rehearsal")) {
            rehearse(kernel);
        }
    }

    /** The launcher keeps what Java learns from these cells in the kernel's start-up cache. */
    private static void rehearse(BaseKernel kernel) {
        for (String cell : List.of(
                "1 + 1",
                "var model = naive();",
                "Stream.of(model, ridge()).map(each -> each.name().length() + \" letters\").toList()",
                "double twice(double value) { return 2 * value; }",
                "twice(LocalDate.now().getYear())")) {
            kernel.evalRaw(cell);
        }
        System.exit(0);
    }

    private static void send(BaseKernel kernel, Map<String, String> formats, String id, boolean isNew) {
        var data = new DisplayData();
        formats.forEach(data::putData);
        // setDisplayId returns another type in the kernel that runs than in the library that we compile against.
        data.putTransientData("display_id", id);
        if (isNew) {
            kernel.display(data);
        } else {
            kernel.getIO().display.updateDisplay(data);
        }
    }
}
