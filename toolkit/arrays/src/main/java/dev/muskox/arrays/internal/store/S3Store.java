package dev.muskox.arrays.internal.store;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.Lock;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.web.WebClient;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** A prefix in a bucket of Amazon S3, Cloudflare R2, or any server with their API, as Google's has for public data. */
public final class S3Store extends RemoteStore {
    private static final int LARGEST_LISTING = 16 << 20;
    private static final Duration LEASE = Duration.ofSeconds(30);

    private final String scheme;
    private final String bucket;
    private final String prefix;
    /** Empty for Amazon's own servers. */
    private final String endpoint;

    private final S3Signer signer;
    private final WebClient client;
    private final RemoteOptions options;
    private volatile String region;

    private S3Store(
            String scheme, String bucket, String prefix, String endpoint, S3Signer signer, RemoteOptions options) {
        super(options);
        this.scheme = scheme;
        this.bucket = bucket;
        this.prefix = prefix;
        this.endpoint = endpoint;
        this.signer = signer;
        this.options = options;
        client = new WebClient(options.patience(), false);
        region = endpoint.contains(".r2.")
                ? "auto"
                : options.variable("AWS_REGION", "AWS_DEFAULT_REGION")
                        .or(() ->
                                signer.equals(S3Signer.ANONYMOUS) ? Optional.empty() : new AwsProfile(options).region())
                        .filter(name -> name.matches("[\\w-]+"))
                        .orElse("us-east-1");
    }

    private S3Store(S3Store other, String prefix) {
        this(other.scheme, other.bucket, prefix, other.endpoint, other.signer, other.options);
        region = other.region;
    }

    public static S3Store of(String scheme, String bucket, String prefix, RemoteOptions options) {
        if (!bucket.matches("\\w[\\w.-]*")) {
            throw new MuskoxException("Write the location as " + scheme + "://bucket/path, without credentials.");
        }
        boolean google = scheme.equals("gs");
        String endpoint = Optional.of(options.endpoint())
                .filter(given -> !given.isEmpty())
                .or(() -> google
                        ? options.variable("MUSKOX_GCS_URL").or(() -> Optional.of("https://storage.googleapis.com"))
                        : options.variable("R2_ENDPOINT", "R2_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL")
                                .or(() -> new AwsProfile(options).endpoint()))
                .map(url -> Secrets.plainLocation(
                                WebClient.address(url, "The endpoint").toString())
                        .replaceFirst("/+$", ""))
                .orElse("");
        return new S3Store(
                scheme,
                bucket,
                prefix,
                endpoint,
                google || options.anonymous() ? S3Signer.ANONYMOUS : S3Signer.find(options, !endpoint.isEmpty()),
                options);
    }

    String bucket() {
        return bucket;
    }

    /** Another prefix of the same bucket. */
    public S3Store at(String otherPrefix) {
        return new S3Store(this, otherPrefix);
    }

    @Override
    WebClient.Reply send(String method, String key, Map<String, String> headers, int mostBytes) {
        return exchange(method, "/" + encode(Store.join(prefix, key)), headers, new byte[0], mostBytes);
    }

    /** Amazon names a bucket's region when it is asked in another. */
    WebClient.Reply exchange(
            String method, String pathAndQuery, Map<String, String> headers, byte[] body, int mostBytes) {
        Function<String, WebClient.Reply> inRegion = name -> client.send(
                () -> signer.request(method, URI.create(bucketUrl(name) + pathAndQuery), name, headers, body),
                mostBytes);
        String asked = region;
        WebClient.Reply reply = inRegion.apply(asked);
        Optional<String> actual = reply.headers()
                .firstValue("x-amz-bucket-region")
                .filter(name -> (reply.status() == 301 || reply.status() == 400)
                        && !name.equals(asked)
                        && name.matches("[\\w-]+"));
        actual.ifPresent(name -> region = name);
        return actual.map(inRegion).orElse(reply);
    }

    private String bucketUrl(String inRegion) {
        return (endpoint.isEmpty() ? "https://s3." + inRegion + ".amazonaws.com" : endpoint) + "/" + bucket;
    }

    @Override
    String accessHint() {
        return scheme.equals("gs")
                ? "Only public buckets can be read from gs://."
                : signer.equals(S3Signer.ANONYMOUS)
                        ? "No credentials were sent. Set R2_ACCESS_KEY, R2_SECRET_KEY and R2_ENDPOINT, or AWS's variables."
                        : "Check the keys and the endpoint. For a public bucket, try anonymous().";
    }

    @Override
    public List<String> children(String path) {
        return list(path, "delimiter=%2F&", true).stream()
                .filter(name -> !name.equals(Lock.KEY))
                .sorted()
                .toList();
    }

    /** The keys under a path at any depth, without the markers that consoles make for folders. */
    public List<String> descendants(String path) {
        return list(path, "", true).stream().filter(name -> !name.endsWith("/")).toList();
    }

    public boolean hasChildren(String path) {
        return !list(path, "max-keys=2&", false).isEmpty();
    }

    private List<String> list(String path, String parameters, boolean allPages) {
        String below = Store.join(prefix, Store.join(path, ""));
        List<String> names = new ArrayList<>();
        Set<String> tokens = new HashSet<>();
        for (String token = ""; (allPages || tokens.isEmpty()) && tokens.add(token); ) {
            String query =
                    "?" + parameters + "list-type=2&prefix=" + encode(below).replace("/", "%2F")
                            + (token.isEmpty()
                                    ? ""
                                    : "&continuation-token=" + encode(token).replace("/", "%2F"));
            WebClient.Reply page = found(exchange("GET", query, Map.of(), new byte[0], LARGEST_LISTING), path)
                    .orElseThrow(this::noBucket);
            token = readListing(page.body(), key -> {
                if (key.startsWith(below) && key.length() > below.length()) {
                    names.add(key.substring(below.length()));
                }
            });
        }
        return names;
    }

    /** Returns the token for the next page, or empty. */
    private String readListing(byte[] body, Consumer<String> keys) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        String token = "";
        try {
            for (XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(body)); xml.hasNext(); ) {
                switch (xml.next() == XMLStreamReader.START_ELEMENT ? xml.getLocalName() : "") {
                    case "Key", "Prefix" -> keys.accept(xml.getElementText());
                    case "NextContinuationToken" -> token = xml.getElementText();
                    default -> {}
                }
            }
        } catch (XMLStreamException e) {
            throw new MuskoxException("The server's listing of " + this + " is not S3's. Check the endpoint.", e);
        }
        return token;
    }

    @Override
    public void requireWritable() {
        if (scheme.equals("gs")) {
            super.requireWritable();
        }
    }

    @Override
    public void put(String key, byte[] bytes, boolean durable) {
        WebClient.Reply reply = exchange(
                "PUT",
                "/" + encode(Store.join(prefix, key)),
                Map.of("Content-Type", "application/octet-stream"),
                bytes,
                SMALLEST_LIMIT);
        if (found(reply, key).isEmpty()) {
            throw noBucket();
        }
    }

    @Override
    public void delete(String key) {
        found(send("DELETE", key, Map.of(), SMALLEST_LIMIT), key);
    }

    @Override
    public Optional<Parent> parent() {
        int slash = prefix.lastIndexOf('/');
        return prefix.isEmpty()
                ? Optional.empty()
                : Optional.of(new Parent(
                        new S3Store(this, prefix.substring(0, Math.max(0, slash))), prefix.substring(slash + 1)));
    }

    @Override
    public Lock lock() {
        return BucketLock.take(this::aboutLock, toString(), LEASE);
    }

    /** Empty if the holder is alive. */
    public Optional<? extends Lock> tryLock() {
        requireWritable();
        return BucketLock.tryTake(this::aboutLock, toString(), LEASE);
    }

    private WebClient.Reply aboutLock(String method, Map<String, String> headers, byte[] body) {
        WebClient.Reply reply =
                exchange(method, "/" + encode(Store.join(prefix, Lock.KEY)), headers, body, SMALLEST_LIMIT);
        boolean lostRace = reply.status() == 409 || reply.status() == 412;
        if (!lostRace && found(reply, Lock.KEY).isEmpty() && headers.containsKey("If-None-Match")) {
            throw noBucket();
        }
        return reply;
    }

    private MuskoxException noBucket() {
        return new MuskoxException("The bucket " + bucket + " does not exist. Check its name and the endpoint.");
    }

    @Override
    public String identity() {
        return endpoint + " " + this;
    }

    @Override
    public String toString() {
        return scheme + "://" + (prefix.isEmpty() ? bucket : bucket + "/" + prefix);
    }
}
