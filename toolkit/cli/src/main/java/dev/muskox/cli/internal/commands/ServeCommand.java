package dev.muskox.cli.internal.commands;

import dev.muskox.Daily;
import dev.muskox.Outlook;
import dev.muskox.cli.internal.options.DailyOptions;
import dev.muskox.cli.internal.output.Output;
import dev.muskox.cli.internal.serve.PriceServer;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.TimeText;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.web.WebClient;
import dev.muskox.core.internal.work.Cancellation;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code muskox serve}. */
@Command(
        name = "serve",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Keeps the coming days' prices fresh, for a browser, evcc, EMHASS and Home Assistant.")
public final class ServeCommand implements Runnable {
    /** Energy-Charts allows two requests a minute. */
    private static final long SHORTEST_PAUSE_WHEN_FETCHING = 300;

    @Option(names = "--port", paramLabel = "N", description = "The port, or 0 for any free one (default: 8000).")
    int port = 8000;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "Where to listen; 0.0.0.0 lets other machines in, with no login (default: 127.0.0.1).")
    String host = "127.0.0.1";

    @Option(
            names = "--every",
            paramLabel = "LENGTH",
            description = "How often to look for new data. It refits only if there is some (default: 15min).")
    String every = "15min";

    @Mixin
    DailyOptions options = new DailyOptions();

    @Override
    public void run() {
        long pause = every.matches("[1-9]\\d{0,5}s") ? Long.parseLong(every.replace("s", "")) : TimeText.seconds(every);
        if (port < 0 || port > 65_535) {
            throw new MuskoxException("--port must be from 0 to 65535, not " + port + ".");
        }
        if (options.files.isEmpty() && pause < SHORTEST_PAUSE_WHEN_FETCHING) {
            throw new MuskoxException("--every must be at least 5min while data is fetched, to spare the services.");
        }
        Daily first = options.daily();
        try (var server = new PriceServer(new InetSocketAddress(host, port))) {
            Output.remarks(List.of(
                    "Serving on http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/"));
            Outlook outlook = first.tomorrow();
            // A replay's clock runs on from its moment.
            Duration offset = options.now == null ? Duration.ZERO : Duration.between(Instant.now(), outlook.issuedAt());
            Supplier<Instant> clock = () -> Instant.now().plus(offset);
            server.show(outlook, clock);
            Output.remarks(List.of(outlook.toString()));
            options.weather.refresh = false;
            while (!Thread.currentThread().isInterrupted()) {
                WebClient.sleep(Duration.ofSeconds(pause));
                outlook = update(server, outlook, clock);
            }
        }
    }

    private Outlook update(PriceServer server, Outlook last, Supplier<Instant> clock) {
        try {
            Daily daily = options.daily();
            Outlook next = (options.now == null ? daily : daily.now(clock.get().toString())).tomorrow(last);
            server.show(next, clock);
            if (!next.equals(last)) {
                Output.remarks(List.of(next.toString()));
            }
            return next;
        } catch (RuntimeException e) {
            Cancellation.check();
            String message = Secrets.hide(e instanceof MuskoxException ? String.valueOf(e.getMessage()) : e.toString());
            server.reportFault(message);
            Warnings.warn("The forecast of " + last.issuedAt() + " is still served. " + message);
            return last;
        }
    }
}
