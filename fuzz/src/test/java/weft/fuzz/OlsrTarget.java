package weft.fuzz;

import static weft.fuzz.Oracles.same;
import static weft.fuzz.Oracles.stable;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.wire.Hello;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Names;
import weft.core.wire.OlsrDissector;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.core.wire.Quality;
import weft.core.wire.Signature;
import weft.core.wire.Tc;
import weft.core.wire.TimeByte;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;

/** OLSR as olsrd speaks it: through the codecs, the dissector, and a live router. */
final class OlsrTarget implements Target {
  private static final int PACKET = 0;
  private static final int BODY = 1;
  private static final int LIVE = 0xA5;

  // The steps of a live script.
  private static final int MESSAGE = 0;
  private static final int MESSAGE_FROM_LEFT = 1;
  private static final int RAW = 2;
  private static final int PULL = 3;

  /** A message's header without its size, which the target works out. */
  private static final int LOOSE_HEADER_BYTES = 10;

  private static final Address FAR = Address.parse("10.77.0.20");

  @Override
  public void run(byte[] input) {
    Bytes bytes = Bytes.wrap(Inputs.rest(input));
    if (Inputs.choice(input) == LIVE) {
      live(Inputs.rest(input));
    } else if (Inputs.choice(input) % 2 == PACKET) {
      packet(bytes);
    } else {
      message(bytes).ifPresent(message -> packet(new Packet(0, List.of(message)).encode()));
    }
  }

  @Override
  public long allowance(byte[] input) {
    return Inputs.choice(input) == LIVE ? LiveMesh.ALLOWANCE : Target.super.allowance(input);
  }

  private static void packet(Bytes bytes) {
    boolean refused = Oracles.malformed(Oracles.dissected(new OlsrDissector(), bytes));
    Optional<Packet> packet = stable(bytes, Packet::decode, Packet::encode);
    if (packet.isPresent()) {
      same(bytes, packet.get().encode(), "a message is relayed as it came");
      packet.get().messages().forEach(OlsrTarget::body);
    } else if (Signature.find(Ports.OLSR, bytes).isEmpty()) {
      same(true, refused, "the dissector calls malformed what the codec refuses");
    }
  }

  private static void body(Message message) {
    Bytes body = message.body();
    switch (message.type()) {
      case Message.LQ_HELLO -> stable(body, Hello::decode, Hello::encode, OlsrTarget::grouped);
      case Message.HELLO -> stable(body, Hello::decodeRfc, Hello::encodeRfc, OlsrTarget::grouped);
      case Message.TC -> stable(body, Tc::decodeRfc, Tc::encodeRfc);
      case Message.LQ_TC -> stable(body, Tc::decode, Tc::encode);
      case Message.MID -> stable(body, Mid::decode, Mid::encode);
      case Message.HNA -> stable(body, Hna::decode, Hna::encode, hna -> new Hna(hna.networks()));
      case Message.NAMES -> stable(body, Names::decode, Names::encode);
      default -> {}
    }
  }

  private static Hello grouped(Hello hello) {
    Comparator<Hello.Entry> byCode =
        Comparator.comparing(Hello.Entry::role).thenComparing(Hello.Entry::link);
    return new Hello(
        hello.intervalNanos(),
        hello.willingness(),
        hello.entries().stream().sorted(byCode).toList());
  }

  private static void live(byte[] script) {
    LiveMesh live = new LiveMesh("olsr", "").start();
    int[] packets = {0};
    live.play(
        script,
        (action, bytes) -> {
          switch (action % 4) {
            case RAW -> live.deliver(LiveMesh.STRANGER, Ports.OLSR, 1, bytes);
            case PULL -> {
              // The router then encodes again all that it has taken in.
              Probe pull = new Probe.Pull(1, Address.ANY, Address.BROADCAST, List.of());
              live.deliver(live.right.address(), Ports.PROBE, 1, ProbeCodec.encode(pull));
            }
            default -> {
              Address source = action % 4 == MESSAGE ? LiveMesh.STRANGER : live.left.address();
              Packet packet = new Packet(packets[0]++, message(bytes).stream().toList());
              live.deliver(source, Ports.OLSR, 1, packet.encode());
            }
          }
        });
  }

  /** A message from the form that {@link #loose} writes. */
  static Optional<Message> message(Bytes bytes) {
    if (bytes.length() < LOOSE_HEADER_BYTES) {
      return Optional.empty();
    }
    WireReader in = new WireReader(bytes);
    return Optional.of(
        new Message(
            in.u8(),
            TimeByte.decode(in.u8()),
            in.address(),
            in.u8(),
            in.u8(),
            in.u16(),
            new WireWriter().bytes(in.rest()).align().toBytes()));
  }

  static Bytes loose(Message message) {
    WireWriter out = new WireWriter().u8(message.type());
    out.u8(TimeByte.encode(message.validityNanos())).address(message.originator());
    out.u8(message.ttl()).u8(message.hops()).u16(message.sequence());
    return out.bytes(message.body()).toBytes();
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (Layout layout : List.of(Layout.ETX_FF, Layout.ETX_FFETH)) {
      List<Bytes> frames = Inputs.olsrdFrames(layout.olsrdName());
      List<byte[]> captured = new ArrayList<>();
      for (int i = 0; i < frames.size(); i += 20) {
        Bytes payload = frames.get(i).slice(14 + 20 + 8, frames.get(i).length());
        seeds.add(Inputs.of(PACKET, payload));
        captured.add(LiveMesh.step(RAW, 3, payload));
      }
      seeds.add(Inputs.of(LIVE, Inputs.join(captured)));
      List<Message> messages = neighbor(layout);
      messages.forEach(message -> seeds.add(Inputs.of(BODY, loose(message))));
      for (int action : List.of(MESSAGE, MESSAGE_FROM_LEFT)) {
        List<byte[]> steps = new ArrayList<>();
        messages.forEach(message -> steps.add(LiveMesh.step(action, 4, loose(message))));
        steps.add(LiveMesh.step(PULL, 4, Bytes.EMPTY));
        seeds.add(Inputs.of(LIVE, Inputs.join(steps)));
      }
    }
    seeds.add(Inputs.of(LIVE, fullPackets()));
    return seeds;
  }

  /** Messages that fill a packet, which the router must relay and hand on from its database. */
  private static byte[] fullPackets() {
    List<Message> messages = neighbor(Layout.ETX_FF).subList(0, 4);
    int room = LiveMesh.MAX_PAYLOAD - Packet.HEADER_BYTES - Message.HEADER_BYTES;
    List<Address> aliases =
        IntStream.range(0, room / 4).mapToObj(i -> Address.v4(FAR.toInt() + 256 + i)).toList();
    add(messages, Message.MID, LiveMesh.STRANGER, new Mid(aliases).encode());
    List<byte[]> steps = new ArrayList<>();
    messages.forEach(message -> steps.add(LiveMesh.step(MESSAGE, 4, loose(message))));
    steps.add(LiveMesh.step(PULL, 4, Bytes.EMPTY));
    return Inputs.join(steps);
  }

  /** An olsrd neighbour that joins, with another node behind it. */
  private static List<Message> neighbor(Layout layout) {
    Address own = LiveMesh.STRANGER;
    Address middle = Address.parse("10.77.0.2");
    Quality good = new Quality(layout, 250, 240);
    List<Hello.Entry> entries =
        List.of(
            new Hello.Entry(middle, Hello.LinkState.SYMMETRIC, Hello.Role.RELAY, good),
            new Hello.Entry(FAR, Hello.LinkState.UNSPECIFIED, Hello.Role.NEIGHBOR, good));
    List<Message> messages = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      add(messages, Message.LQ_HELLO, own, new Hello(2 * Nanos.SECOND, 3, entries).encode());
    }
    List<Tc.Edge> edges = List.of(new Tc.Edge(middle, good), new Tc.Edge(FAR, good));
    add(messages, Message.LQ_TC, own, new Tc(1, true, edges).encode());
    add(messages, Message.LQ_TC, FAR, new Tc(7, false, List.of(new Tc.Edge(own, good))).encode());
    add(messages, Message.MID, FAR, new Mid(List.of(Address.parse("10.77.1.20"))).encode());
    List<Prefix> networks = List.of(Prefix.parse("10.80.2.0/24"), Prefix.all(false));
    add(messages, Message.HNA, FAR, new Hna(networks).encode());
    List<Names.HostName> names =
        List.of(new Names.HostName(FAR, "tower"), new Names.HostName(own, "é".repeat(60)));
    add(messages, Message.NAMES, FAR, new Names(names).encode());
    return messages;
  }

  private static void add(List<Message> messages, int type, Address originator, Bytes body) {
    int ttl = type == Message.LQ_HELLO ? 1 : 200;
    messages.add(new Message(type, 20 * Nanos.SECOND, originator, ttl, 0, messages.size(), body));
  }
}
