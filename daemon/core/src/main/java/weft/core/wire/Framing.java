package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import weft.core.net.Bytes;

/**
 * Numbers one interface's OLSR packets.
 *
 * <p>In the layout RFC3626 the OLSR port carries only what that RFC defines, because ns-3 cannot
 * skip a type that it does not know. Weft's neighbours get the rest on the probe port.
 */
public final class Framing {
  private static final Set<Integer> BEYOND_THE_RFC =
      Set.of(Message.LQ_HELLO, Message.LQ_TC, Message.WEFT_HELLO, Message.WEFT_ADVERT);

  /** olsrd charges a first packet number up to this as loss. */
  private static final int FIRST_SEQUENCE = 256;

  private final Supplier<Layout> layout;
  private int sequence;

  public Framing(RandomGenerator random, Supplier<Layout> layout) {
    this.layout = layout;
    this.sequence = FIRST_SEQUENCE + random.nextInt(Short.MAX_VALUE);
  }

  /** Hands each datagram's port and payload to {@code send}. */
  public void frame(List<Message> messages, BiConsumer<Integer, Bytes> send) {
    int next = (sequence + 1) & 0xFFFF;
    List<Message> plain = new ArrayList<>();
    List<Message> extensions = new ArrayList<>();
    for (Message message : messages) {
      boolean apart = layout.get() == Layout.RFC3626 && BEYOND_THE_RFC.contains(message.type());
      (apart ? extensions : plain).add(message);
      if (apart && message.type() == Message.LQ_HELLO) {
        plain.add(message.as(Message.HELLO, Hello.decode(message.body()).encodeRfc()));
      }
    }
    // These go first, so that a Weft neighbour does not take the sender for a plain node.
    if (!extensions.isEmpty()) {
      send.accept(
          Ports.PROBE, ProbeCodec.encode(new Probe.Extensions(new Packet(next, extensions))));
    }
    if (!plain.isEmpty()) {
      sequence = next;
      send.accept(Ports.OLSR, new Packet(next, plain).encode());
    }
  }
}
