package weft.fuzz;

import static weft.fuzz.Oracles.require;

import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.core.wire.Signature;
import weft.racarp.wire.Codec;

/**
 * Three real routers in a line, in virtual time. The input speaks to the middle one, in the name of
 * a neighbour or of a stranger.
 */
final class LiveMesh {
  static final Address STRANGER = Address.parse("10.77.0.9");
  static final String RADIO = "wlan0";
  static final long ALLOWANCE = 200L << 20;

  /** What an MTU of 1500 leaves for a UDP payload. */
  static final int MAX_PAYLOAD = 1472;

  private static final int MAX_STEPS = 24;
  private static final List<String> TOPICS =
      List.of("status", "neighbors", "routes", "topology", "names", "spectrum");

  final VirtualMesh mesh = new VirtualMesh(1);
  final VirtualNode left;
  final VirtualNode middle;
  final VirtualNode right;
  final VirtualLink leftLink;
  private final String mode;

  /** A mesh that has yet to {@link #start}. */
  LiveMesh(String mode, String settings) {
    this.mode = mode;
    left = node("left", settings + "\nannounce = [\"10.80.1.0/24\", \"fd00:1::/48\"]");
    middle = node("middle", settings);
    right = node("right", settings);
    leftLink = mesh.link(left, middle);
    mesh.link(middle, right);
    mesh.onDatagram((from, datagram) -> checkSent(datagram));
    mesh.onForwarding(node -> checkRoutes(node.forwarding()));
  }

  private VirtualNode node(String name, String settings) {
    VirtualNode node = mesh.node(name, "mode = " + mode + "\nname = " + name + "\n" + settings);
    node.file("key", "a key that only this virtual mesh knows");
    node.radio(RADIO, "channel = 6, rate = \"54 Mbit/s\"");
    return node;
  }

  LiveMesh start() {
    mesh.start().run(Duration.ofSeconds(2));
    return this;
  }

  /** One step of a script: what to do, how long to wait after it (0 to 7), and its bytes. */
  static byte[] step(int action, int pause, Bytes bytes) {
    return Inputs.of(action << 3 | pause, bytes);
  }

  /** Gives each step of a script to {@code action}, and then questions the routers. */
  void play(byte[] script, BiConsumer<Integer, Bytes> action) {
    for (byte[] step : Inputs.split(script).stream().limit(MAX_STEPS).toList()) {
      action.accept(Inputs.choice(step) >> 3, Bytes.wrap(Inputs.rest(step)));
      int pause = Inputs.choice(step) & 7;
      mesh.run(Duration.ofMillis(pause == 0 ? 0 : 1L << (2 * pause - 2)));
    }
    mesh.run(Duration.ofMillis(600));
    question();
  }

  /** What the link cannot carry never arrives. */
  void deliver(Address source, int port, int ttl, Bytes payload) {
    if (payload.length() <= MAX_PAYLOAD) {
      middle.radio(RADIO).deliver(source, new Datagram(RADIO, source, port, ttl, payload));
    }
  }

  void question() {
    TOPICS.forEach(topic -> print(middle.command(Request.of("show " + topic))));
    if (mode.equals("slca")) {
      print(middle.command(Request.of("show reservations")));
    }
    for (String address : List.of("10.77.0.1", "10.80.1.1", "10.77.0.20", "fd00:1::1")) {
      Request explain = Request.of("explain").with("address", address);
      Oracles.unless(Refusal.class, () -> middle.command(explain)).ifPresent(LiveMesh::print);
    }
    for (VirtualNode node : mesh.nodes()) {
      node.notices().forEach(notice -> Oracles.line(notice.text()));
    }
  }

  private static void print(Report report) {
    Oracles.lines(report.toText());
  }

  /** Whatever a router has heard, what it sends fits the link and decodes. */
  private static void checkSent(Datagram datagram) {
    Bytes payload = datagram.payload();
    require(payload.length() <= MAX_PAYLOAD, "a datagram fits the MTU", payload.length());
    Bytes content = content(datagram);
    switch (datagram.port()) {
      case Ports.OLSR -> Packet.decode(content);
      case Ports.PROBE -> ProbeCodec.decode(content).orElseThrow();
      default -> Codec.decode(content);
    }
  }

  private static void checkRoutes(ForwardingState state) {
    for (ForwardingState.Table table : state.tables().values()) {
      table
          .routes()
          .keySet()
          .forEach(scope -> require(scope.destination().routable(), "a route is routable", scope));
    }
  }

  static Bytes content(Datagram datagram) {
    return Signature.find(datagram.port(), datagram.payload())
        .map(Signature::content)
        .orElse(datagram.payload());
  }

  /** Keeps the left node from hearing, and so from correcting, what is said in its name. */
  void gagLeft() {
    leftLink.only(
        datagram ->
            datagram.port() == Ports.OLSR
                ? Packet.decode(content(datagram)).messages().stream()
                    .noneMatch(message -> message.type() == Message.WEFT_ADVERT)
                : !(ProbeCodec.decode(content(datagram)).orElse(null) instanceof Probe.Stored));
  }
}
