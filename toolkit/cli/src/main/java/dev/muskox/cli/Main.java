package dev.muskox.cli;

import dev.muskox.cli.internal.commands.BacktestCommand;
import dev.muskox.cli.internal.commands.DatasetCommand;
import dev.muskox.cli.internal.commands.DemoCommand;
import dev.muskox.cli.internal.commands.DoctorCommand;
import dev.muskox.cli.internal.commands.FetchCommand;
import dev.muskox.cli.internal.commands.ForecastCommand;
import dev.muskox.cli.internal.commands.MarketCommand;
import dev.muskox.cli.internal.commands.PipelineCommand;
import dev.muskox.cli.internal.commands.RunCommand;
import dev.muskox.cli.internal.commands.ScoreCommand;
import dev.muskox.cli.internal.commands.ServeCommand;
import dev.muskox.cli.internal.commands.ShellCommand;
import dev.muskox.cli.internal.commands.TomorrowCommand;
import dev.muskox.cli.internal.commands.WeatherCommand;
import dev.muskox.cli.internal.commands.ZarrCommand;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.plugin.OptionalModule;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The commands that run in Java. The launcher has the rest, which start other programs. */
@Command(
        name = "muskox",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        description = "Day-ahead electricity price forecasts from market data and latent weather states.")
public final class Main {
    public static final int BAD_INPUT = 2;
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            TomorrowCommand.class,
            ServeCommand.class,
            MarketCommand.class,
            WeatherCommand.class,
            FetchCommand.class,
            BacktestCommand.class,
            ForecastCommand.class,
            ScoreCommand.class,
            ZarrCommand.class,
            DatasetCommand.class,
            PipelineCommand.class,
            RunCommand.class,
            ShellCommand.class,
            DoctorCommand.class);
    /** Not in the annotation, from where each command would inherit it. */
    private static final String[] FOOTER = {
        "  bench           Times Muskox beside its Python peers.",
        "  accuracy        Reproduces the accuracy table, beside published errors.",
        "  lab             Opens JupyterLab with the Java (Muskox) kernel.",
        "  install-kernel  Adds that kernel to your own Jupyter.",
        "  install         Puts the toolkit into your local Maven repository.",
        "  package         Builds an archive that runs without the sources.",
        "  jars            Prints the toolkit's jars, for spark-submit.",
        "  test            Runs all tests and checks.",
        "  format          Formats the sources.",
        "",
        "Put --with spark before any command to add Spark, or --with atoms for",
        "molecular dynamics. \"muskox atoms\" has that module's commands."
    };

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(args));
    }

    static int run(String... args) {
        CommandLine commands = commands(args.length == 0 ? "" : args[0]);
        commands.setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, _) ->
                        fail(String.valueOf(problem.getMessage()).replaceFirst("\\.?$", ".") + " See \""
                                + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help\"."))
                .setExecutionExceptionHandler((problem, _, _) -> {
                    if (problem instanceof MuskoxException) {
                        return fail(String.valueOf(problem.getMessage()));
                    }
                    throw problem;
                });
        try {
            return commands.execute(args.length == 0 ? new String[] {"--help"} : args);
        } catch (OutOfMemoryError e) {
            return fail(
                    "Java ran out of memory. Use less data, or give it more, for example with MUSKOX_JAVA_OPTIONS=-Xmx16g.");
        }
    }

    /** Reading a command's options takes time, so the others are left out when one is named. */
    private static CommandLine commands(String name) {
        // Each spares a search for classes that no command needs.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        var commands = new CommandLine(new Main());
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> type.getAnnotation(Command.class).name().equals(name))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(commands::addSubcommand);
        if (named.isEmpty()) {
            OptionalModule.present().forEach(module -> module.commands().forEach(commands::addSubcommand));
        }
        commands.getCommandSpec().usageMessage().footer(FOOTER);
        return commands;
    }

    private static int fail(String message) {
        System.err.println("Error: " + message);
        return BAD_INPUT;
    }

    /** The version that Maven wrote into the jar. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            var properties = new java.util.Properties();
            try (InputStream in =
                    Main.class.getResourceAsStream("/META-INF/maven/dev.muskox/muskox-cli/pom.properties")) {
                if (in != null) {
                    properties.load(in);
                }
            }
            return new String[] {"Muskox " + properties.getProperty("version", "(not packaged)")};
        }
    }
}
