package dev.muskox.arrays.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.web.Secrets;
import dev.muskox.core.internal.web.WebClient;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** A store on any web server. The address's query, which may be a token, is sent with each request and shown nowhere. */
public final class HttpStore extends RemoteStore {
    private final String base;
    private final String query;
    private final Map<String, String> credentials;
    private final WebClient client;

    public HttpStore(URI address, RemoteOptions options) {
        super(options);
        base = Secrets.plainLocation(address.toString()).replaceFirst("/+$", "");
        query = address.getRawQuery() == null ? "" : "?" + address.getRawQuery();
        credentials = address.getUserInfo() == null
                ? Map.of()
                : Map.of(
                        "Authorization",
                        "Basic "
                                + Base64.getEncoder()
                                        .encodeToString(address.getUserInfo().getBytes(UTF_8)));
        client = new WebClient(options.patience(), credentials.isEmpty());
    }

    @Override
    WebClient.Reply send(String method, String key, Map<String, String> headers, int mostBytes) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + "/" + encode(key) + query))
                .method(method, HttpRequest.BodyPublishers.noBody());
        headers.forEach(request::header);
        credentials.forEach(request::header);
        return client.send(request::build, mostBytes);
    }

    @Override
    String accessHint() {
        return "The server refuses access.";
    }

    @Override
    public List<String> children(String path) {
        throw new MuskoxException("A web server cannot list " + this
                + ", and it has no consolidated metadata. Ask for arrays by their exact names.");
    }

    @Override
    public String identity() {
        return base;
    }

    @Override
    public String toString() {
        return base;
    }
}
