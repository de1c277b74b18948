package dev.muskox.atoms.internal.files;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Splits CIF 1.1 into its data blocks. Each has its tags in lower case, and for each tag one value or a loop's column. */
final class CifBlocks {
    private static final Pattern TOKEN = Pattern.compile("#.*|'(.*?)'(?=\\s|$)|\"(.*?)\"(?=\\s|$)|\\S+");

    private record Token(String text, boolean quoted, int line) {
        boolean is(String pattern) {
            return !quoted && Text.lower(text).matches(pattern);
        }

        boolean isValue() {
            return !is("_.*|loop_|data_.*|global_|save_.*");
        }
    }

    private CifBlocks() {}

    static List<Map.Entry<String, Map<String, List<String>>>> of(String file, String text) {
        Deque<Token> tokens = tokens(file, text);
        List<Map.Entry<String, Map<String, List<String>>>> blocks = new ArrayList<>();
        while (!tokens.isEmpty()) {
            Token token = tokens.remove();
            if (token.is("data_.*")) {
                blocks.add(Map.entry(token.text().substring("data_".length()), new HashMap<>()));
            } else if (!blocks.isEmpty() && token.is("_.*|loop_")) {
                List<String> tags = token.is("loop_") ? take(tokens, next -> next.is("_.*")) : List.of(token.text());
                List<String> values = take(tokens, Token::isValue);
                if (tags.isEmpty() || values.size() % tags.size() != 0 || (token.is("_.*") && values.isEmpty())) {
                    throw new MuskoxException(
                            file + ", line " + token.line() + ": " + Text.count(values.size(), "value") + " do not fit "
                                    + Text.count(tags.size(), "tag") + ". The file may be cut short.");
                }
                for (int column = 0; column < tags.size(); column++) {
                    blocks.getLast()
                            .getValue()
                            .put(
                                    Text.lower(tags.get(column)).replace('.', '_'),
                                    token.is("_.*")
                                            ? List.of(String.join(" ", values))
                                            : IntStream.iterate(column, i -> i < values.size(), i -> i + tags.size())
                                                    .mapToObj(values::get)
                                                    .toList());
                }
            }
        }
        return blocks;
    }

    private static List<String> take(Deque<Token> tokens, Predicate<Token> wanted) {
        List<String> taken = new ArrayList<>();
        while (!tokens.isEmpty() && wanted.test(tokens.getFirst())) {
            taken.add(tokens.remove().text());
        }
        return taken;
    }

    /** No tag that is read has a text field, so their contents are dropped. */
    private static Deque<Token> tokens(String file, String text) {
        Deque<Token> tokens = new ArrayDeque<>();
        int number = 0;
        int textField = 0;
        for (String line : text.lines().toList()) {
            int at = ++number;
            if (line.startsWith(";")) {
                if (textField == 0) {
                    tokens.add(new Token("", true, at));
                }
                textField = textField == 0 ? at : 0;
            } else if (textField == 0) {
                TOKEN.matcher(line)
                        .results()
                        .filter(match -> !match.group().startsWith("#"))
                        .forEach(match -> {
                            String quoted = match.group(1) != null ? match.group(1) : match.group(2);
                            tokens.add(new Token(quoted == null ? match.group() : quoted, quoted != null, at));
                        });
            }
        }
        if (textField != 0) {
            throw new MuskoxException(
                    file + ", line " + textField + ": this text field is never closed. The file may be cut short.");
        }
        return tokens;
    }
}
