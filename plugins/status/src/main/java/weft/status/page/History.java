package weft.status.page;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.status.facts.Fields;

/** The last ten minutes of each of this node's links. A link that has gone fades out of it. */
final class History {
  static final int STEP_SECONDS = 5;
  static final int SAMPLES = 120;
  static final int MAX_LINKS = 256;

  private final Map<String, Deque<Sample>> links = new LinkedHashMap<>();

  /** An ETX of 0 stands for a link that is down. */
  private record Sample(float etx, long loadBps) {}

  synchronized void add(List<Fields> rows) {
    Map<String, Sample> now = new HashMap<>();
    for (Fields row : rows) {
      String key = row.text("interface") + " " + row.text("address");
      if (row.is("state", "up")) {
        now.put(key, new Sample((float) row.number("etx"), row.whole("loadBps")));
        if (links.size() < MAX_LINKS) {
          links.computeIfAbsent(key, absent -> new ArrayDeque<>());
        }
      }
    }
    links.forEach(
        (key, samples) -> {
          samples.addLast(now.getOrDefault(key, new Sample(0, 0)));
          if (samples.size() > SAMPLES) {
            samples.removeFirst();
          }
        });
    links.values().removeIf(samples -> samples.stream().allMatch(sample -> sample.etx() == 0));
  }

  synchronized Map<String, @Nullable Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    links.forEach(
        (key, samples) ->
            json.put(
                key,
                Fields.object(
                    "etx", samples.stream().map(Sample::etx).toList(),
                    "loadBps", samples.stream().map(Sample::loadBps).toList())));
    return Fields.object("stepSeconds", STEP_SECONDS, "links", json);
  }
}
