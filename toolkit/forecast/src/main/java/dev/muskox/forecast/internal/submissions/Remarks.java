package dev.muskox.forecast.internal.submissions;

import dev.muskox.core.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the organiser should know. A sentence that holds for several teams is said once, with all their names. */
public final class Remarks {
    private final Set<String> general = new LinkedHashSet<>();
    private final Map<String, Set<String>> teams = new LinkedHashMap<>();
    private final Map<String, String> unranked = new LinkedHashMap<>();

    public void add(String sentence) {
        general.add(sentence);
    }

    /** The sentence goes on from the name, as in "lacks 3 periods." */
    public void add(String team, String sentence) {
        teams.computeIfAbsent(sentence, _ -> new LinkedHashSet<>()).add(team);
    }

    void refuse(String team, String reason) {
        unranked.putIfAbsent(team, Text.printable(reason));
    }

    public List<String> notes() {
        List<String> all = new ArrayList<>(general);
        teams.entrySet().stream()
                .sorted(Comparator.comparing(each ->
                        each.getValue().size() == 1 ? each.getValue().iterator().next() : ""))
                .forEach(each -> all.add((each.getValue().size() == 1 ? "" : "Each of ")
                        + String.join(", ", each.getValue()) + " " + each.getKey()));
        return all.stream().map(Text::printable).toList();
    }

    /** Each name with its reason. */
    public Map<String, String> unranked() {
        return new LinkedHashMap<>(unranked);
    }
}
