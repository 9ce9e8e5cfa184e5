package weft.core.link;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import weft.core.forwarding.NextHop;

/** Keeps the failures of links that are gone, since a link can fail by going and coming back. */
final class FormerLinks {
  private final Map<NextHop, Flaps> entries = new LinkedHashMap<>();

  void put(NextHop hop, Flaps flaps, int limit) {
    if (entries.size() >= limit) {
      entries.remove(entries.keySet().iterator().next());
    }
    entries.put(hop, flaps);
  }

  Flaps take(NextHop hop) {
    return Objects.requireNonNullElseGet(entries.remove(hop), Flaps::new);
  }

  void expire(long now) {
    entries.values().removeIf(flaps -> flaps.forgotten(now));
  }
}
