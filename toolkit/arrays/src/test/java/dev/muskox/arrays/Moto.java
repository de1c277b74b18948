package dev.muskox.arrays;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.Loopback;
import dev.muskox.core.Python;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A real S3 server on loopback, with the public bucket "open", the private bucket "closed", and one user's keys. */
final class Moto implements AutoCloseable {
    private static final String SERVER = """
            import json, logging, sys, boto3
            from moto.server import ThreadedMotoServer
            logging.disable()
            # S3 checks a condition and writes in one step; moto's threads do not.
            import threading
            from moto.moto_server.werkzeug_app import DomainDispatcherApplication as App
            turn, answer = threading.Lock(), App.__call__
            def in_turn(*request):
                with turn:
                    return answer(*request)
            App.__call__ = in_turn
            server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
            server.start()
            url = "http://127.0.0.1:%d" % server.get_host_and_port()[1]
            s3, iam = (boto3.client(name, "us-east-1", endpoint_url=url, aws_access_key_id="x", aws_secret_access_key="x") for name in ["s3", "iam"])
            def policy(**more):
                return json.dumps({"Version": "2012-10-17", "Statement": [{"Effect": "Allow", "Action": "s3:*", **more}]})
            s3.create_bucket(Bucket="open"), s3.create_bucket(Bucket="closed")
            s3.put_bucket_policy(Bucket="open", Policy=policy(Principal="*", Resource="arn:aws:s3:::open/*"))
            iam.create_user(UserName="tests")
            iam.put_user_policy(UserName="tests", PolicyName="all", PolicyDocument=policy(Resource="*"))
            keys = iam.create_access_key(UserName="tests")["AccessKey"]
            print(url, keys["AccessKeyId"], keys["SecretAccessKey"], flush=True)
            sys.stdin.read()
            """;

    final String url;
    final String accessKey;
    final String secretKey;
    private final Process process;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    Moto() throws IOException {
        var builder = new ProcessBuilder(Python.executable().toString(), "-c", SERVER)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment()
                .putAll(Map.of("AWS_EC2_METADATA_DISABLED", "true", "NO_PROXY", "127.0.0.1", "no_proxy", "127.0.0.1"));
        process = builder.start();
        String[] words = process.inputReader(UTF_8).readLine().split(" ");
        url = words[0];
        accessKey = words[1];
        secretKey = words[2];
    }

    /** While it checks signatures, it serves no anonymous request. */
    void checkSignatures(boolean check) {
        send(HttpRequest.newBuilder(URI.create(url + "/moto-api/reset-auth"))
                .header("Content-Type", "text/plain")
                .POST(HttpRequest.BodyPublishers.ofString(check ? "0" : "inf")));
    }

    /** Passes a read on, with only these of its headers. */
    Loopback.Reply forward(Loopback.Request request, String... headers) {
        String query = request.query().entrySet().stream()
                .map(pair -> pair.getKey() + "=" + URLEncoder.encode(pair.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        var builder = HttpRequest.newBuilder(URI.create(url + request.path().replace(" ", "%20") + "?" + query));
        Stream.of(headers)
                .filter(request.headers()::containsKey)
                .forEach(name -> builder.header(name, request.headers().getFirst(name)));
        HttpResponse<byte[]> response = send(builder);
        Loopback.Reply reply = Loopback.Reply.of(response.statusCode(), response.body());
        for (String name : List.of("ETag", "Content-Range")) {
            for (String value : response.headers().allValues(name)) {
                reply = reply.with(name, value);
            }
        }
        return reply;
    }

    private HttpResponse<byte[]> send(HttpRequest.Builder request) {
        try {
            return client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
