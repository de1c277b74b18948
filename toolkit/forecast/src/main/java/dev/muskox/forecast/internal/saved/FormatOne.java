package dev.muskox.forecast.internal.saved;

import dev.muskox.forecast.internal.combine.QuantileRule;
import dev.muskox.forecast.internal.inputs.FeatureList;
import dev.muskox.forecast.internal.inputs.Sources;
import dev.muskox.forecast.internal.inputs.Trust;
import dev.muskox.forecast.internal.periods.Horizons;
import dev.muskox.market.internal.availability.NameRules;
import dev.muskox.market.internal.availability.Rule;
import dev.muskox.market.internal.numbers.Pca;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The index of a model that 0.1.0 saved, and the terms on which it built its inputs. Neither may ever change: a forecast at
 * noon on the table's own clock, rules by the readers' names alone, and values as they are.
 */
record FormatOne(
        String format,
        int version,
        Origin origin,
        Node model,
        @Nullable QuantileRule quantiles) {
    record Origin(String target, String timeZone, long stepSeconds, String firstDay, List<String> labels) {}

    @SuppressWarnings("ArrayRecordComponent")
    record Node(String name, @Nullable Member member, List<Node> parts, double[] weights) {}

    record Member(
            String kind, boolean stabilised, Features features, List<String> used, Map<String, Pca> axes, int state) {}

    record Features(
            List<FeatureList.Entry> features,
            List<String> knownAhead,
            List<FeatureList.Weather> weather,
            boolean strict) {}

    FormatTwo upgraded() {
        List<FormatTwo.Member> members = new ArrayList<>();
        var stage = new FormatTwo.Stage(upgraded(model, members), quantiles);
        return new FormatTwo(
                format,
                FormatTwo.VERSION,
                new FormatTwo.Origin(origin.target(), null, origin.stepSeconds(), origin.firstDay(), origin.labels()),
                members,
                List.of(stage),
                null);
    }

    private FormatTwo.Node upgraded(Node node, List<FormatTwo.Member> members) {
        Member member = node.member();
        if (member == null) {
            return new FormatTwo.Node(
                    node.name(),
                    null,
                    node.parts().stream().map(part -> upgraded(part, members)).toList(),
                    node.weights());
        }
        Features old = member.features();
        Map<String, String> rules = new TreeMap<>();
        old.features().stream()
                .flatMap(entry -> entry.columns().stream())
                .forEach(name ->
                        rules.put(name, NameRules.ours(name).orElse(Rule.ACTUAL).toString()));
        Rule ofTarget = NameRules.ours(origin.target()).orElse(Rule.ACTUAL);
        rules.put(origin.target(), (ofTarget.isForecast() ? Rule.AUCTION : ofTarget).toString());
        var terms = new FeatureList.Terms(
                Sources.Mode.FORMAT_1,
                new FeatureList.Times(origin.timeZone(), "12:00", "13:00", "12:00"),
                old.strict() ? Trust.NONE : Trust.ALL,
                rules,
                "none",
                List.of(),
                false);
        members.add(new FormatTwo.Member(
                node.name(),
                member.kind(),
                member.stabilised(),
                Horizons.FIRST_DAY,
                new FeatureList(old.features(), List.of(), old.knownAhead(), old.weather(), terms).only(member.used()),
                member.used(),
                Map.of(),
                member.axes(),
                member.state()));
        return new FormatTwo.Node(node.name(), members.size() - 1, List.of(), new double[0]);
    }
}
