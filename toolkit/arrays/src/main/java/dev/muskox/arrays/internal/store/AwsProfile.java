package dev.muskox.arrays.internal.store;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import dev.muskox.core.internal.text.Suggestions;
import dev.muskox.core.internal.text.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.profiles.Profile;
import software.amazon.awssdk.profiles.ProfileFile;

/** The profile in AWS's own files that the environment chooses. */
final class AwsProfile {
    private static final List<String> WAYS_TO_SIGN_IN = List.of(
            "aws_access_key_id", "role_arn", "sso_session", "sso_start_url", "credential_process", "login_session");

    private final String name;
    private final ProfileFile file;
    private final Map<String, String> settings;

    AwsProfile(RemoteOptions options) {
        Optional<String> chosen = options.variable("AWS_PROFILE");
        name = chosen.orElse("default");
        ProfileFile.Aggregator files = ProfileFile.aggregator();
        for (var type : List.of(ProfileFile.Type.CREDENTIALS, ProfileFile.Type.CONFIGURATION)) {
            boolean isConfig = type == ProfileFile.Type.CONFIGURATION;
            Optional<Path> path = options.variable(isConfig ? "AWS_CONFIG_FILE" : "AWS_SHARED_CREDENTIALS_FILE")
                    .or(() -> options.variable("HOME", "USERPROFILE")
                            .map(home -> home + (isConfig ? "/.aws/config" : "/.aws/credentials")))
                    .map(UserPaths::of)
                    .filter(Files::isRegularFile);
            try {
                path.ifPresent(found -> files.addFile(
                        ProfileFile.builder().type(type).content(found).build()));
            } catch (RuntimeException e) {
                // The SDK's message may quote a line with a key.
                throw new MuskoxException(path.orElseThrow() + " cannot be read as a file of AWS profiles.");
            }
        }
        file = files.build();
        settings = file.profile(name).map(Profile::properties).orElse(Map.of());
        if (chosen.isPresent() && !name.equals("default") && file.profile(name).isEmpty()) {
            throw Suggestions.unknown(
                    "AWS profile (from AWS_PROFILE) named",
                    name,
                    file.profiles().keySet());
        }
    }

    Optional<String> region() {
        return Optional.ofNullable(settings.get("region"));
    }

    /** S3's own, or else that of all services. */
    Optional<String> endpoint() {
        return Optional.ofNullable(settings.get("services"))
                .flatMap(section -> file.getSection("services", section))
                .flatMap(section -> section.property("s3.endpoint_url"))
                .or(() -> Optional.ofNullable(settings.get("s3.endpoint_url")))
                .or(() -> Optional.ofNullable(settings.get("endpoint_url")));
    }

    /** Empty if the profile names no way to sign in. */
    Optional<AwsCredentialsProvider> credentials() {
        return WAYS_TO_SIGN_IN.stream().noneMatch(settings::containsKey)
                ? Optional.empty()
                : Optional.of(ProfileCredentialsProvider.builder()
                        .profileFile(file)
                        .profileName(name)
                        .build());
    }

    String advice() {
        return settings.keySet().stream().anyMatch(key -> key.startsWith("sso_"))
                ? "Run \"aws sso login --profile " + name + "\""
                : "Check its settings";
    }

    @Override
    public String toString() {
        return "The AWS profile " + Text.quote(name);
    }
}
