package dev.muskox.core.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UnreachableException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import dev.muskox.core.internal.work.Cancellation;
import java.io.Serializable;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** HTTP with time-outs, retries and a limit on size. Its messages name the host, and never a query or a password. */
public final class WebClient {
    /** How long a server may be silent, how often to try again, and the first pause, which then doubles. */
    public record Patience(Duration timeout, int retries, Duration pause) implements Serializable {
        public static final Patience DEFAULT = new Patience(Duration.ofSeconds(60), 5, Duration.ofMillis(500));

        public Patience withTimeout(Duration limit) {
            if (!limit.isPositive()) {
                throw new MuskoxException("A time-out must be above 0.");
            }
            return new Patience(limit, retries, pause);
        }

        public Patience withRetries(int count) {
            if (count < 0) {
                throw new MuskoxException("The number of retries cannot be negative.");
            }
            return new Patience(timeout, count, pause);
        }
    }

    /** A whole reply. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Reply(int status, HttpHeaders headers, byte[] body) {
        public boolean isSuccess() {
            return status / 100 == 2;
        }

        /** The start of the body, without markup or secrets, for a message. */
        public String text(String secret) {
            String raw = new String(body, 0, Math.min(body.length, 1 << 14), UTF_8);
            return Text.shorten(
                    Text.printable(Secrets.hide(secret.isEmpty() ? raw : raw.replace(secret, "***"))
                                    .replaceAll("<[^<>]*>", " "))
                            .replaceAll(" +", " ")
                            .strip(),
                    LONGEST_COMPLAINT);
        }
    }

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(60);
    private static final int LONGEST_COMPLAINT = 300;

    private final Patience patience;
    private final NetworkSettings network;
    private final HttpClient.Redirect redirects;

    /** Requests that carry credentials must not follow a redirect, which would hand them to another host. */
    public WebClient(Patience patience, boolean followRedirects) {
        this(patience, followRedirects, NetworkSettings.SYSTEM);
    }

    WebClient(Patience patience, boolean followRedirects, NetworkSettings network) {
        this.patience = patience;
        this.network = network;
        redirects = followRedirects ? HttpClient.Redirect.NORMAL : HttpClient.Redirect.NEVER;
    }

    /** Checks an address that a user gave, without repeating it, since it may hold a secret. */
    public static URI address(String text, String what) {
        try {
            URI uri = URI.create(text.strip());
            if (uri.getHost() != null
                    && Set.of("http", "https").contains(Text.lower(String.valueOf(uri.getScheme())))
                    && uri.getPort() < 65_536) {
                return uri;
            }
        } catch (IllegalArgumentException e) {
            throw new MuskoxException(what + " is not a valid address. Write any space in it as %20.");
        }
        throw new MuskoxException(what + " must be an address that starts with http:// or https://.");
    }

    public static String host(URI uri) {
        return uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
    }

    /**
     * Returns any reply but a passing fault: a broken connection, a time-out, 429 or a 5xx. Those are tried again, from where a download broke off.
     *
     * @param request asked anew for each try, so that it can wait its turn or sign again
     */
    public Reply send(Supplier<HttpRequest> request, int mostBytes) {
        return send(request, mostBytes, "");
    }

    /** {@code secret} is taken out of whatever the server says. */
    public Reply send(Supplier<HttpRequest> request, int mostBytes, String secret) {
        var transfer = new Transfer(network.client(redirects), mostBytes);
        long furthest = 0;
        for (int attempt = 0; ; attempt++) {
            HttpRequest next = network.throughProxy(request.get());
            String server = host(next.uri()) + network.route(next.uri());
            Duration pause = patience.pause().multipliedBy(1L << Math.min(attempt, 6));
            String fault;
            try {
                Reply reply = transfer.attempt(next, patience.timeout());
                if (reply.status() == 407) {
                    throw loginRefused(server);
                }
                if (reply.status() != 429 && reply.status() != 408 && (reply.status() < 500 || reply.status() == 501)) {
                    return reply;
                }
                String said = reply.status() == 429 ? reply.text(secret) : "";
                fault = reply.status() != 429
                        ? "HTTP " + reply.status()
                        : "too many requests (HTTP 429)" + (said.isEmpty() ? "" : ", \"" + said + "\"");
                pause = reply.headers()
                        .firstValue("Retry-After")
                        .filter(value -> value.matches("\\d{1,9}"))
                        .map(value -> Duration.ofSeconds(Long.parseLong(value)))
                        .or(() -> waitNamedIn(said))
                        .orElse(reply.status() == 429 ? pause.multipliedBy(3) : pause);
            } catch (TimeoutException e) {
                fault = "silence for " + patience.timeout().toMillis() / 1000.0 + " s";
            } catch (ExecutionException e) {
                fault = describe(e, server);
            }
            if (transfer.progress() > furthest && patience.retries() > 0) {
                // A try that got further is no failure.
                furthest = transfer.progress();
                attempt = -1;
                continue;
            }
            if (attempt == patience.retries() || pause.compareTo(LONGEST_PAUSE) > 0) {
                throw new UnreachableException(server + " failed after "
                        + (attempt == 0 ? "1 try" : attempt + 1 + " tries") + ": " + fault + ". "
                        + (pause.compareTo(LONGEST_PAUSE) > 0
                                ? "Try again in " + Math.ceilDiv(pause.toSeconds(), 60) + " minutes."
                                : "Try again later."));
            }
            if (pause.toSeconds() >= 10) {
                Warnings.note(server + " says: " + fault + ". Waiting " + pause.toSeconds() + " s.");
            }
            sleep(pause);
        }
    }

    /** Open-Meteo sends no Retry-After, but says which of its limits was passed. */
    private static Optional<Duration> waitNamedIn(String complaint) {
        Matcher limit =
                Pattern.compile("(?i)(minutely|hourly|daily) API request limit").matcher(complaint);
        return !limit.find()
                ? Optional.empty()
                : Optional.of(
                        switch (Text.lower(limit.group(1))) {
                            case "minutely" -> Duration.ofMinutes(1);
                            case "hourly" -> Duration.ofHours(1);
                            default -> Duration.ofDays(1);
                        });
    }

    private static MuskoxException loginRefused(String server) {
        return new UnreachableException(
                "Cannot reach " + server
                        + ": the proxy wants a login, or refused this one (HTTP 407). Give it in HTTPS_PROXY and HTTP_PROXY, as http://user:password@proxy:8080.");
    }

    public static void sleep(Duration pause) {
        try {
            Thread.sleep(pause);
        } catch (InterruptedException e) {
            throw Cancellation.interrupted();
        }
    }

    /** Throws for what another try cannot mend. */
    private static String describe(Throwable failure, String host) {
        boolean refused = false;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof MuskoxException ours) {
                throw ours;
            }
            if (cause instanceof UnresolvedAddressException) {
                throw new UnreachableException("Cannot find the host " + host
                        + ". Check the network and the address, and in an office HTTPS_PROXY.");
            }
            if (cause instanceof java.security.cert.CertificateException) {
                throw new UnreachableException("Java does not trust the certificate of " + host
                        + ". If your network signs with its own, name that PEM file in SSL_CERT_FILE.");
            }
            Matcher tunnel =
                    Pattern.compile("Tunnel failed, got: (4\\d\\d)").matcher(String.valueOf(cause.getMessage()));
            if (tunnel.find()) {
                throw tunnel.group(1).equals("407")
                        ? loginRefused(host)
                        : new UnreachableException(
                                "Cannot reach " + host + ": the proxy refuses with HTTP " + tunnel.group(1) + ".");
            }
            refused |= cause instanceof ConnectException;
        }
        return refused ? "no connection" : "the reply was cut short";
    }
}
