package dev.muskox.arrays.internal.store;

import dev.muskox.core.MuskoxException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.ContainerCredentialsProvider;
import software.amazon.awssdk.auth.credentials.InstanceProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.auth.credentials.SystemPropertyCredentialsProvider;
import software.amazon.awssdk.auth.credentials.WebIdentityTokenFileCredentialsProvider;
import software.amazon.awssdk.http.ContentStreamProvider;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;

/** Finds credentials and signs requests with them, through the AWS SDK. */
final class S3Signer {
    static final S3Signer ANONYMOUS = new S3Signer(null);

    private final @Nullable AwsCredentialsProvider credentials;

    private S3Signer(@Nullable AwsCredentialsProvider credentials) {
        this.credentials = credentials;
    }

    /** R2's keys if they are set, else AWS's chain, else none. Credentials that are set up but fail are an error. */
    static S3Signer find(RemoteOptions options, boolean hasEndpoint) {
        Optional<String> key = options.variable("R2_ACCESS_KEY");
        Optional<String> secret = options.variable("R2_SECRET_KEY");
        if (key.isPresent() || secret.isPresent()) {
            if (key.isEmpty() || secret.isEmpty() || !hasEndpoint) {
                throw new MuskoxException(
                        "R2 needs all of R2_ACCESS_KEY, R2_SECRET_KEY and R2_ENDPOINT, which is https://<account>.r2.cloudflarestorage.com.");
            }
            return fixed(key.get(), secret.get(), Optional.empty());
        }
        key = options.variable("AWS_ACCESS_KEY_ID");
        secret = options.variable("AWS_SECRET_ACCESS_KEY");
        if (key.isPresent() && secret.isPresent()) {
            return fixed(key.get(), secret.get(), options.variable("AWS_SESSION_TOKEN"));
        }
        if (key.isPresent() != secret.isPresent()) {
            throw new MuskoxException("Set both of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or neither.");
        }
        if (System.getProperty("aws.accessKeyId") != null) {
            return required(
                    SystemPropertyCredentialsProvider.create(),
                    "The property aws.accessKeyId",
                    "Set aws.secretAccessKey too");
        }
        if (options.variable("AWS_WEB_IDENTITY_TOKEN_FILE").isPresent()) {
            return required(
                    WebIdentityTokenFileCredentialsProvider.create(),
                    "AWS_WEB_IDENTITY_TOKEN_FILE",
                    "Check it, AWS_ROLE_ARN and AWS_REGION");
        }
        var profile = new AwsProfile(options);
        Optional<AwsCredentialsProvider> own = profile.credentials();
        if (own.isPresent()) {
            return required(own.get(), profile.toString(), profile.advice());
        }
        if (options.variable("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI", "AWS_CONTAINER_CREDENTIALS_FULL_URI")
                .isPresent()) {
            return required(ContainerCredentialsProvider.create(), "The container", "Check its role");
        }
        // Off EC2, asking its metadata service only costs a time-out, so that takes an explicit "false".
        return options.variable("AWS_EC2_METADATA_DISABLED")
                        .filter("false"::equalsIgnoreCase)
                        .isPresent()
                ? required(InstanceProfileCredentialsProvider.create(), "This EC2 instance", "Check its role")
                : ANONYMOUS;
    }

    private static S3Signer required(AwsCredentialsProvider provider, String source, String advice) {
        AwsCredentialsProvider checked = () -> {
            try {
                return provider.resolveCredentials();
            } catch (RuntimeException e) {
                // Only the kind of fault is shown, since the SDK's text may quote a token or a program's output.
                throw new MuskoxException(
                        source + " gives no credentials (" + e.getClass().getSimpleName() + "). " + advice
                                + ". For a public bucket, use anonymous() or --anonymous.");
            }
        };
        checked.resolveCredentials();
        return new S3Signer(checked);
    }

    private static S3Signer fixed(String key, String secret, Optional<String> session) {
        if (!(key + session.orElse("")).matches("\\p{Graph}+")) {
            throw new MuskoxException(
                    "The access key or the session token has spaces or special characters. Set it again.");
        }
        return new S3Signer(StaticCredentialsProvider.create(
                session.isPresent()
                        ? AwsSessionCredentials.create(key, secret, session.get())
                        : AwsBasicCredentials.create(key, secret)));
    }

    HttpRequest request(String method, URI uri, String region, Map<String, String> headers, byte[] body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                .method(
                        method,
                        body.length == 0
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(body));
        headers.forEach(request::header);
        if (credentials != null) {
            var identity = credentials.resolveCredentials();
            AwsV4HttpSigner.create()
                    .sign(signing -> signing.identity(identity)
                            .request(SdkHttpRequest.builder()
                                    .method(SdkHttpMethod.fromValue(method))
                                    .uri(uri)
                                    .applyMutation(signed -> headers.forEach((name, value) -> {
                                        if (name.startsWith("x-amz-")) {
                                            signed.putHeader(name, value);
                                        }
                                    }))
                                    .build())
                            .payload(ContentStreamProvider.fromByteArrayUnsafe(body))
                            .putProperty(AwsV4HttpSigner.SERVICE_SIGNING_NAME, "s3")
                            .putProperty(AwsV4HttpSigner.REGION_NAME, region)
                            .putProperty(AwsV4HttpSigner.DOUBLE_URL_ENCODE, false)
                            .putProperty(AwsV4HttpSigner.NORMALIZE_PATH, false))
                    .request()
                    .forEachHeader((name, values) -> values.stream()
                            .filter(_ -> !name.equalsIgnoreCase("Host") && !headers.containsKey(name))
                            .forEach(value -> request.header(name, value)));
        }
        return request.build();
    }
}
