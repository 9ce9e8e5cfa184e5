package weft.core.topology;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weft.core.wire.AdvertPart;
import weft.core.wire.Message;

/** The pieces of one version of an advertisement, as they arrive. */
final class Assembly {
  private final AdvertPart first;
  private final long until;
  private final Map<Integer, Message> messages = new TreeMap<>();
  private int bytes;

  Assembly(AdvertPart first, long until) {
    this.first = first;
    this.until = until;
  }

  long version() {
    return first.version();
  }

  long until() {
    return until;
  }

  int bytes() {
    return bytes;
  }

  boolean belongs(AdvertPart part) {
    return part.version() == first.version()
        && part.run() == first.run()
        && part.count() == first.count();
  }

  void add(AdvertPart part, Message message) {
    Message kept = StoredAdvert.kept(message);
    if (messages.put(part.index(), kept) == null) {
      bytes += kept.size();
    }
  }

  boolean complete() {
    return messages.size() == first.count();
  }

  List<Message> messages() {
    return List.copyOf(messages.values());
  }
}
