package dev.muskox.core.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The proxies and certificates that the environment names, read as curl and Python read them. */
public final class NetworkSettings extends ProxySelector {
    public static final NetworkSettings SYSTEM = new NetworkSettings(System::getenv);

    private static final String[] CERTIFICATES = {"SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"};
    private static final String TUNNEL_SCHEMES = "jdk.http.auth.tunneling.disabledSchemes";
    private static final Pattern PROXY =
            Pattern.compile("(?:(\\w+)://)?(?:(.*)@)?(\\[[\\da-fA-F:]+]|[\\w.-]+)(?::(\\d{1,5}))?/?");
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d+){3}|\\[::1]");

    private record Gateway(String host, int port, String login) {}

    private final Function<String, @Nullable String> environment;
    private final Map<HttpClient.Redirect, HttpClient> clients = new ConcurrentHashMap<>();

    NetworkSettings(Function<String, @Nullable String> environment) {
        this.environment = environment;
        // The JDK reads this once, and by default drops a proxy's password from the request that opens a tunnel.
        if (variable("https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY").isPresent()
                && System.getProperty(TUNNEL_SCHEMES) == null) {
            System.setProperty(TUNNEL_SCHEMES, "");
        }
    }

    private Optional<String> variable(String... names) {
        return Stream.of(names).filter(name -> !value(name).isEmpty()).findFirst();
    }

    private String value(String name) {
        return Objects.requireNonNullElse(environment.apply(name), "").strip();
    }

    HttpClient client(HttpClient.Redirect policy) {
        return clients.computeIfAbsent(policy, _ -> {
            HttpClient.Builder builder = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(policy)
                    .proxy(this);
            variable(CERTIFICATES).flatMap(this::trusting).ifPresent(builder::sslContext);
            return builder.build();
        });
    }

    /** The file's certificates count beside the JDK's own. */
    private Optional<SSLContext> trusting(String variable) {
        try (InputStream in = Files.newInputStream(UserPaths.of(value(variable)))) {
            List<Certificate> all =
                    new ArrayList<>(CertificateFactory.getInstance("X.509").generateCertificates(in));
            if (all.isEmpty()) {
                throw new CertificateException("The file is empty");
            }
            var managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            managers.init((KeyStore) null);
            all.addAll(List.of(((X509TrustManager) managers.getTrustManagers()[0]).getAcceptedIssuers()));
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (int i = 0; i < all.size(); i++) {
                store.setCertificateEntry("trusted-" + i, all.get(i));
            }
            managers.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, managers.getTrustManagers(), null);
            return Optional.of(context);
        } catch (IOException | GeneralSecurityException e) {
            Warnings.warn(variable + " names no readable file of PEM certificates, so only Java's own are trusted.");
            return Optional.empty();
        }
    }

    private Optional<String> proxyVariable(URI uri) {
        String own = Text.lower(uri.getScheme()) + "_proxy";
        return variable(own, own.toUpperCase(Locale.ROOT), "all_proxy", "ALL_PROXY");
    }

    private Optional<Gateway> gateway(URI uri) {
        String host = Text.lower(uri.getHost());
        int port = uri.getPort() >= 0 ? uri.getPort() : uri.getScheme().equalsIgnoreCase("https") ? 443 : 80;
        boolean exempt = Stream.of(variable("no_proxy", "NO_PROXY")
                        .map(this::value)
                        .orElse("")
                        .split("[,\\s]+", -1))
                .anyMatch(entry -> covers(Text.lower(entry), host, port));
        return proxyVariable(uri).filter(_ -> !exempt).flatMap(name -> {
            Matcher parts = PROXY.matcher(value(name));
            boolean isAddress = parts.matches();
            // Another machine cannot reach this one's loopback.
            if (LOOPBACK.matcher(host).matches()
                    && !(isAddress && LOOPBACK.matcher(parts.group(3)).matches())) {
                return Optional.empty();
            }
            int proxyPort = isAddress && parts.group(4) != null ? Integer.parseInt(parts.group(4)) : 80;
            if (!isAddress
                    || proxyPort > 65_535
                    || !Objects.requireNonNullElse(parts.group(1), "http").equalsIgnoreCase("http")) {
                throw new MuskoxException(
                        name
                                + " must look like http://proxy:8080 or http://user:password@proxy:8080, also for https addresses. Java has no other kind of proxy.");
            }
            return Optional.of(new Gateway(parts.group(3), proxyPort, Objects.requireNonNullElse(parts.group(2), "")));
        });
    }

    private static boolean covers(String entry, String host, int port) {
        Matcher range = Pattern.compile("([\\d.]+)/(\\d\\d?)").matcher(entry);
        if (range.matches()) {
            long network = ipv4(range.group(1));
            return network >= 0
                    && ipv4(host) >= 0
                    && (network ^ ipv4(host)) >> Math.max(0, 32 - Integer.parseInt(range.group(2))) == 0;
        }
        String name = entry.replaceFirst("^\\*?\\.", "");
        return entry.equals("*")
                || host.equals("[" + entry + "]")
                || (!name.isEmpty()
                        && Stream.of(host, host + ":" + port).anyMatch(own -> ("." + own).endsWith("." + name)));
    }

    /** -1 for anything else. */
    private static long ipv4(String text) {
        return text.matches("\\d{1,3}(\\.\\d{1,3}){3}")
                ? Stream.of(text.split("\\.", -1)).mapToLong(Long::parseLong).reduce(0, (high, low) -> high << 8 | low)
                : -1;
    }

    /** With the proxy's login, which the JDK sends to the proxy alone. */
    HttpRequest throughProxy(HttpRequest request) {
        return gateway(request.uri())
                .filter(proxy -> !proxy.login().isEmpty())
                .map(proxy -> URLDecoder.decode(
                        proxy.login().replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8))
                .map(login -> HttpRequest.newBuilder(request, (_, _) -> true)
                        .header(
                                "Proxy-Authorization",
                                "Basic "
                                        + Base64.getEncoder()
                                                .encodeToString(
                                                        (login.contains(":") ? login : login + ":").getBytes(UTF_8)))
                        .build())
                .orElse(request);
    }

    /** Such as " through the proxy gate:8080", or nothing. */
    String route(URI uri) {
        return gateway(uri)
                .map(proxy -> " through the proxy " + proxy.host() + ":" + proxy.port())
                .orElse("");
    }

    @Override
    public List<Proxy> select(URI uri) {
        if (proxyVariable(uri).isEmpty() && ProxySelector.getDefault() != null) {
            return ProxySelector.getDefault().select(uri);
        }
        return List.of(gateway(uri)
                .map(proxy ->
                        new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.host(), proxy.port())))
                .orElse(Proxy.NO_PROXY));
    }

    @Override
    public void connectFailed(URI uri, SocketAddress address, IOException failure) {
        // There is no other proxy to try.
    }

    /** Without any password. */
    @Override
    public String toString() {
        String route = route(URI.create("https://example.org"));
        return (route.isEmpty() ? "no proxy for https" : route.strip()) + "; Java's certificates"
                + variable(CERTIFICATES).map(name -> ", and those in " + name).orElse("");
    }
}
