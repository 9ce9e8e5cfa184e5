package weft.core.topology;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weft.core.wire.Advert;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertPart;
import weft.core.wire.Message;
import weft.core.wire.WireWriter;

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

  /** Keeps a copy of the piece's message, so that the packet that it came in can go. */
  void add(AdvertPart part, Message message) {
    Message kept =
        new Message(
            message.type(),
            0,
            message.originator(),
            0,
            0,
            message.sequence(),
            message.body().compact());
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

  /** Decodes a complete set. */
  Advert advert() {
    WireWriter whole = new WireWriter();
    for (Message message : messages.values()) {
      whole.bytes(AdvertPart.decode(message.body()).orElseThrow().piece());
    }
    return AdvertCodec.decode(whole.toBytes());
  }
}
