package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;

/**
 * Numbers one interface's OLSR packets.
 *
 * <p>In the layout RFC3626 the OLSR port carries only what that RFC defines, because ns-3 cannot
 * skip a type that it does not know. Weft's neighbours get the rest on the probe port. Over IPv6,
 * where there are no others, they get everything there.
 */
public final class Framing {
  private static final Set<Integer> BEYOND_THE_RFC =
      Set.of(Message.LQ_HELLO, Message.LQ_TC, Message.WEFT_HELLO, Message.WEFT_ADVERT);

  /** olsrd charges a first packet number up to this as loss. */
  private static final int FIRST_SEQUENCE = 256;

  private static final int IPV6_EXTRA_BYTES = 20;

  private final Supplier<Layout> layout;
  private final Supplier<NetInterface> device;
  private final BooleanSupplier ipv6Links;
  private int sequence;
  private int multicastSequence;

  /** {@code ipv6Links} tells whether the interface has a link over IPv6 at present. */
  public Framing(
      RandomGenerator random,
      Supplier<Layout> layout,
      Supplier<NetInterface> device,
      BooleanSupplier ipv6Links) {
    this.layout = layout;
    this.device = device;
    this.ipv6Links = ipv6Links;
    this.sequence = FIRST_SEQUENCE + random.nextInt(Short.MAX_VALUE);
    this.multicastSequence = sequence;
  }

  /** The bytes by which its longest IP header exceeds IPv4's. */
  public int extraHeaderBytes() {
    return speaksIpv6() ? IPV6_EXTRA_BYTES : 0;
  }

  /** Hands over the datagrams that take these messages to all neighbours. */
  public void frame(List<Message> messages, Address broadcast, Consumer<Datagram> send) {
    String name = device.get().name();
    boolean ipv4 = device.get().hasIpv4();
    if (ipv4) {
      frameIpv4(messages, (port, bytes) -> send.accept(new Datagram(name, broadcast, port, bytes)));
    }
    if (speaksIpv6()) {
      multicastSequence = (multicastSequence + 1) & 0xFFFF;
      Probe probe = new Probe.Multicast(new Packet(multicastSequence, messages), ipv4);
      send.accept(new Datagram(name, Address.ALL_NODES, Ports.PROBE, ProbeCodec.encode(probe)));
    }
  }

  private boolean speaksIpv6() {
    return !device.get().hasIpv4() || ipv6Links.getAsBoolean();
  }

  private void frameIpv4(List<Message> messages, BiConsumer<Integer, Bytes> send) {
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
