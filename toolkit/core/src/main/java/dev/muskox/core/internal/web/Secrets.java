package dev.muskox.core.internal.web;

import dev.muskox.core.internal.files.CacheFolder;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes credentials out of text that others wrote, before it is stored or shown. */
public final class Secrets {
    private static final Pattern PASSWORD = Pattern.compile("://[^/\\s]{1,2000}@");
    private static final Pattern QUERY = Pattern.compile("(://[^\\s?]{1,2000})\\?[^\\s\"']*");
    private static final Pattern SECRET_NAME = Pattern.compile("(?i).*(SECRET|TOKEN|PASSWORD|API_KEY|ACCESS_KEY).*");
    private static final Pattern SECRET_PARAMETER = Pattern.compile(
            "(?i)[^=]*(token|key|secret|sig|pass|pwd|auth|credential|expires|email|x-amz|x-goog)|(s[vetpr]|code)=");
    private static final int SHORTEST = 8;
    private static final List<String> IN_ENVIRONMENT = System.getenv().entrySet().stream()
            .filter(variable -> SECRET_NAME.matcher(variable.getKey()).matches()
                    && variable.getValue().length() >= SHORTEST)
            .map(Map.Entry::getValue)
            .toList();

    private Secrets() {}

    /** Without the passwords and queries of addresses, and without the values of variables that are named like secrets. */
    public static String hide(String text) {
        String hidden = QUERY.matcher(PASSWORD.matcher(text).replaceAll("://")).replaceAll("$1");
        for (String secret : IN_ENVIRONMENT) {
            hidden = hidden.replace(secret, "***");
        }
        return hidden;
    }

    /** Also without credentials, but a query's other parameters leave a digest, since they may choose the data. */
    public static String forKey(String text) {
        return hide(QUERY.matcher(text).replaceAll(address -> {
            String[] plain = Stream.of(address.group()
                            .substring(address.group(1).length() + 1)
                            .split("&", -1))
                    .filter(pair -> !SECRET_PARAMETER.matcher(pair).lookingAt())
                    .toArray(String[]::new);
            return Matcher.quoteReplacement(address.group(1) + (plain.length == 0 ? "" : "#" + CacheFolder.key(plain)));
        }));
    }

    /** Less any user, password and query. */
    public static String plainLocation(String location) {
        return location.contains("://")
                ? location.replaceFirst("://[^/]*@", "://").replaceFirst("[?#].*", "")
                : location;
    }
}
