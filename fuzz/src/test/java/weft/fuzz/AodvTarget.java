package weft.fuzz;

import static weft.fuzz.Oracles.same;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Signature;
import weft.racarp.discovery.IpPacketOracle;
import weft.racarp.wire.AodvDissector;
import weft.racarp.wire.Codec;
import weft.racarp.wire.Message;

/** AODV with RACARP's extensions, and the IP packets that RACARP captures. */
final class AodvTarget implements Target {
  private static final int MESSAGE = 0;
  private static final int IP_PACKET = 1;
  private static final int LIVE = 0xA5;

  /** The steps of a live script. A message's first byte is its IP time to live. */
  private enum Step {
    FROM_LEFT,
    FROM_RIGHT,
    FROM_STRANGER,
    /** The middle node wants a route to an address. */
    DEMAND,
    PRIMARY_USER
  }

  private static LiveMesh mesh() {
    return new LiveMesh("racarp", "racarp.prefixes = [\"10.0.0.0/8\"]");
  }

  @Override
  public long allowance(byte[] input) {
    return Inputs.choice(input) == LIVE ? LiveMesh.ALLOWANCE : Target.super.allowance(input);
  }

  @Override
  public void run(byte[] input) {
    Bytes bytes = Bytes.wrap(Inputs.rest(input));
    if (Inputs.choice(input) == LIVE) {
      LiveMesh live = mesh().start();
      live.play(
          Inputs.rest(input),
          (action, step) -> take(live, Step.values()[action % Step.values().length], step));
    } else if (Inputs.choice(input) % 2 == IP_PACKET) {
      IpPacketOracle.check(bytes);
    } else {
      Optional<Message> message = Oracles.stable(bytes, Codec::decode, Codec::encode);
      boolean refused = Oracles.malformed(Oracles.dissected(new AodvDissector(), bytes));
      if (Signature.find(Message.PORT, bytes).isEmpty()) {
        same(message.isEmpty(), refused, "the dissector calls malformed what the codec refuses");
      }
    }
  }

  private static void take(LiveMesh live, Step step, Bytes bytes) {
    if (bytes.length() < 4) {
      return;
    }
    switch (step) {
      case DEMAND -> demand(live, live.middle, Address.of(bytes.slice(0, 4).toArray()));
      case PRIMARY_USER ->
          live.middle.report(LiveMesh.RADIO, new Reading.Primary(bytes.at(0) % 2 == 1));
      default -> {
        Address source =
            List.of(live.left.address(), live.right.address(), LiveMesh.STRANGER)
                .get(step.ordinal());
        live.deliver(source, Message.PORT, bytes.at(0), bytes.slice(1, bytes.length()));
      }
    }
  }

  private static void demand(LiveMesh live, VirtualNode from, Address to) {
    live.mesh.send(from, DataPacket.udp(from.address(), to, 1, 2));
  }

  @Override
  public List<byte[]> seeds() {
    LiveMesh live = mesh();
    Map<String, byte[]> kinds = new LinkedHashMap<>();
    Map<String, byte[]> steps = new LinkedHashMap<>();
    live.mesh.onDatagram(
        (from, datagram) -> {
          if (datagram.port() == Message.PORT) {
            Message message = Codec.decode(datagram.payload());
            String kind =
                message.getClass()
                    + ""
                    + message.extensions().stream().map(Object::getClass).toList();
            kinds.put(kind, Inputs.of(MESSAGE, datagram.payload()));
            if (!from.node().equals(live.middle)) {
              Step step = from.node().equals(live.left) ? Step.FROM_LEFT : Step.FROM_RIGHT;
              Bytes bytes = Bytes.wrap(Inputs.of(datagram.ttl(), datagram.payload()));
              steps.putIfAbsent(step + kind, LiveMesh.step(step.ordinal(), 3, bytes));
            }
          }
        });
    keepBusy(live.start());
    List<byte[]> seeds = new ArrayList<>(kinds.values());
    seeds.add(Inputs.of(LIVE, Inputs.join(List.copyOf(steps.values()))));
    steps.values().forEach(step -> seeds.add(Inputs.of(LIVE, step)));
    seeds.add(Inputs.of(LIVE, plainPeer(live.right.address())));
    seeds.add(
        Inputs.of(
            IP_PACKET, DataPacket.udp(LiveMesh.STRANGER, live.left.address(), 1, 2).toBytes()));
    return seeds;
  }

  /** Discoveries from both ends, then a primary user that comes and goes at each. */
  private static void keepBusy(LiveMesh live) {
    DataPacket packet = DataPacket.udp(live.right.address(), Address.parse("10.80.1.1"), 1, 2);
    live.mesh.stream(live.right, packet, Duration.ofMillis(100));
    live.mesh.run(Duration.ofSeconds(1));
    demand(live, live.left, live.right.address());
    demand(live, live.left, Address.parse("10.77.0.20"));
    live.mesh.run(Duration.ofSeconds(20));
    for (VirtualNode node : List.of(live.left, live.right)) {
      for (boolean on : List.of(true, false)) {
        node.report(LiveMesh.RADIO, new Reading.Primary(on));
        live.mesh.run(Duration.ofSeconds(3));
      }
    }
  }

  /** A node that speaks RFC 3561 alone asks for a route, answers a search, and takes it back. */
  private static byte[] plainPeer(Address wanted) {
    Address own = LiveMesh.STRANGER;
    Address far = Address.parse("10.77.0.20");
    List<byte[]> steps = new ArrayList<>();
    steps.add(LiveMesh.step(Step.DEMAND.ordinal(), 2, Bytes.wrap(far.toBytes())));
    for (Message message :
        List.of(
            new Message.RouteReply(0, 0, 0, own, 1, own, 2000, List.of()),
            new Message.RouteReply(0x40, 0, 1, far, 5, Address.parse("10.77.0.2"), 6000, List.of()),
            new Message.RouteRequest(0x28, 0, 1, wanted, 0, own, 2, List.of()),
            new Message.RouteError(0, List.of(new Message.Unreachable(far, 6)), List.of()))) {
      Bytes bytes = Bytes.wrap(Inputs.of(9, Codec.encode(message)));
      steps.add(LiveMesh.step(Step.FROM_STRANGER.ordinal(), 4, bytes));
    }
    steps.add(LiveMesh.step(Step.PRIMARY_USER.ordinal(), 4, Bytes.wrap(new byte[] {1, 0, 0, 0})));
    return Inputs.join(steps);
  }
}
