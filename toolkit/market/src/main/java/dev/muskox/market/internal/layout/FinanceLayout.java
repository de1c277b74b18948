package dev.muskox.market.internal.layout;

import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.names.Names;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Daily quotes from a finance portal. Only the close is kept, under the file's name, so that gas and carbon can meet. */
record FinanceLayout(String name, String close) implements Layout {
    private static final List<String> CLOSES = List.of(
            "close",
            "close_last",
            "schlusskurs",
            "schluss",
            "zuletzt",
            "settle",
            "settlement",
            "last",
            "price",
            "dernier",
            "ultimo");
    private static final Pattern OTHER_QUOTES = Pattern.compile(
            "open|high|low|eroffn|eroffnung|erster|hoch|tief|tageshoch|tagestief|ouv|plus_haut|plus_bas|apertura|maximo|minimo");

    static Optional<Layout> recognise(String fileName, List<Heading> headings) {
        List<String> slugs = headings.stream().map(Heading::slug).toList();
        boolean quotes = slugs.stream()
                        .filter(slug -> OTHER_QUOTES.matcher(slug).matches())
                        .count()
                >= 2;
        return CLOSES.stream()
                .filter(slugs::contains)
                .findFirst()
                .filter(close -> quotes || (slugs.size() == 2 && !close.equals("price")))
                .map(close -> new FinanceLayout(columnName(fileName), close));
    }

    /** A fuel's name must not fall under the rule for electricity prices. */
    static String columnName(String fileName) {
        String name = fileName.replaceFirst("_(historical|historische|price_history).*", "");
        return name.isEmpty()
                        || NameRules.ours(name)
                                .filter(rule -> !rule.equals(Rule.ACTUAL))
                                .isPresent()
                ? Names.slug(name + "_close")
                : name;
    }

    @Override
    public boolean wants(Heading heading) {
        return heading.slug().equals(close);
    }

    @Override
    public Meaning meaning(Heading heading) {
        return Meaning.asItStands(name);
    }
}
