package weft.core.topology;

import java.util.ArrayList;
import java.util.List;
import weft.core.graph.Vertex;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.Advert;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertDelta;
import weft.core.wire.AdvertPart;
import weft.core.wire.Malformed;
import weft.core.wire.Message;
import weft.core.wire.WireWriter;

/** One complete version of an advertisement: decoded, and in the messages that hand it on. */
final class StoredAdvert {
  final List<Message> parts;
  final Advert advert;
  final Vertex vertex;
  final Usage usage;

  /** Takes all parts, in order. */
  StoredAdvert(List<Message> parts) {
    this.parts = parts;
    Address id = parts.get(0).originator();
    advert = AdvertCodec.decode(joined(parts));
    vertex = new Vertex(id, advert.name(), advert.radios(), advert.modeData());
    usage = Usage.of(advert, parts.stream().mapToInt(Message::size).sum());
  }

  /** A message without what changes on its way, and apart from its packet, which can then go. */
  static Message kept(Message message) {
    return new Message(
        message.type(),
        0,
        message.originator(),
        0,
        0,
        message.sequence(),
        message.body().compact());
  }

  /** The next version, in the parts that its originator would have made. */
  StoredAdvert apply(Message message, AdvertDelta delta) {
    List<Message> next = new ArrayList<>();
    for (AdvertPart part :
        AdvertPart.split(delta.run(), delta.version(), delta.apply(joined(parts)))) {
      int sequence = (message.sequence() + part.index()) & 0xFFFF;
      next.add(new Message(message.type(), 0, message.originator(), 0, 0, sequence, part.encode()));
    }
    if (next.size() > AdvertPart.MAX_PARTS) {
      throw new Malformed("an advertisement of " + next.size() + " parts");
    }
    return new StoredAdvert(List.copyOf(next));
  }

  private static Bytes joined(List<Message> parts) {
    WireWriter whole = new WireWriter();
    parts.forEach(part -> whole.bytes(AdvertPart.decode(part.body()).orElseThrow().piece()));
    return whole.toBytes();
  }
}
