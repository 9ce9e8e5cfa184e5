package weft.fuzz;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.report.Request;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.wire.Advert;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertPart;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.core.wire.WeftHello;
import weft.fuzz.ExtensionsTarget.Parser;
import weft.fuzz.ExtensionsTarget.Step;
import weft.slca.bulletin.Bulletin;
import weft.slca.bulletin.BulletinCodec;
import weft.slca.bulletin.Exit;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

/** Seeds for {@link ExtensionsTarget}: the latest of each kind of thing that a busy router says. */
final class ExtensionSeeds {
  private final String mode;
  private final Map<String, byte[]> inputs = new LinkedHashMap<>();
  private final Map<String, byte[]> steps = new LinkedHashMap<>();

  private ExtensionSeeds(String mode) {
    this.mode = mode;
  }

  static List<byte[]> all() {
    List<byte[]> seeds = new ArrayList<>();
    for (String mode : ExtensionsTarget.MODES) {
      ExtensionSeeds heard = new ExtensionSeeds(mode);
      heard.listen();
      seeds.addAll(heard.inputs.values());
      int live = ExtensionsTarget.LIVE + ExtensionsTarget.MODES.indexOf(mode);
      seeds.add(Inputs.of(live, Inputs.join(List.copyOf(heard.steps.values()))));
      seeds.add(Inputs.of(live, heard.steps.get("advert")));
      seeds.add(Inputs.of(live, LiveMesh.step(Step.ADVERT.ordinal(), 4, heard.crowded())));
    }
    seeds.add(Inputs.of(Parser.SLCA.ordinal(), bulletin()));
    seeds.add(Inputs.of(Parser.HELLO.ordinal(), new WeftHello(1, 2, 3, 4, 250, 9000).encode()));
    return seeds;
  }

  /** The left node's advertisement, with prefixes enough for two parts and a full bulletin. */
  private Bytes crowded() {
    Advert own = AdvertCodec.decode(Bytes.wrap(Inputs.rest(inputs.get("advert"))));
    List<Scope> prefixes = new ArrayList<>(own.prefixes());
    prefixes.addAll(List.of(Scope.parse("127.0.0.0/8"), Scope.parse("::/0 from fd00:1::/48")));
    for (int i = 0; i < 16; i++) {
      prefixes.add(Scope.parse("fd00:2::" + i));
    }
    return AdvertCodec.encode(
        new Advert(
            own.mode(),
            own.digest(),
            own.name(),
            Layout.ETX_FFETH,
            List.of(Address.parse("10.77.1.1")),
            prefixes,
            own.radios(),
            own.links(),
            mode.equals("slca") ? bulletin() : own.modeData(),
            own.revision()));
  }

  /** One of each kind of item, in each address family. */
  private static Bytes bulletin() {
    Address left = Address.parse("10.77.0.1");
    Exit exit = new Exit(Address.parse("10.77.0.2"), 2, 2);
    List<Bulletin.Claim> claims = new ArrayList<>();
    List<Bulletin.Load> loads = new ArrayList<>(List.of(new Bulletin.Load(exit, null, 0, 1000)));
    for (String network : List.of("10.77.0.", "fd00:1::")) {
      Address to = Address.parse(network + 3);
      Conversation talk =
          new Conversation(Address.parse(network + 1), to, Conversation.Protocol.UDP, 1, 2);
      Reservation.Key key = new Reservation.Key(left, claims.size());
      claims.add(
          new Bulletin.Claim(new Reservation(key, 7, new Terms(talk, Rate.mbit(5), 1, 9)), 3000));
      loads.add(new Bulletin.Load(exit, Prefix.host(to), 5, 2_000_000));
    }
    return BulletinCodec.encode(
        new Bulletin(1, claims, loads, List.of(new Reservation.Key(exit.neighbor(), 1))));
  }

  private void listen() {
    LiveMesh live = ExtensionsTarget.mesh(mode);
    live.mesh.onDatagram(
        (from, datagram) -> {
          if (from.node().equals(live.left)) {
            take(datagram, live.left.address());
          }
        });
    live.start();
    if (mode.equals("olsr")) {
      // With keys, anything later would not be a replay but a sound packet from the future.
      return;
    }
    live.left.report(LiveMesh.RADIO, new Reading.Busy(0.6));
    Address to = live.right.address();
    DataPacket packet = DataPacket.udp(live.left.address(), to, 1, 2).withSize(1400);
    live.mesh.stream(live.left, packet, Duration.ofMillis(5));
    if (mode.equals("slca")) {
      Map<String, String> terms =
          Map.of("from", "10.77.0.1", "to", "10.77.0.3", "proto", "tcp", "rate", "5Mbit/s");
      live.left.command(new Request("reserve add", terms));
    }
    live.right.powerOff();
    live.right.start();
    live.mesh.run(Duration.ofSeconds(6));
  }

  private void take(Datagram datagram, Address own) {
    Bytes content = LiveMesh.content(datagram);
    if (datagram.port() == Ports.PROBE) {
      Probe probe = ProbeCodec.decode(content).orElseThrow();
      keep(probe.getClass().getName(), Parser.PROBE, datagram.payload());
      keep(probe.getClass().getName(), Step.PROBE, datagram.payload());
      return;
    }
    keep("packet", Parser.SIGNED_PACKET, datagram.payload());
    for (Message message : Packet.decode(content).messages()) {
      if (message.type() == Message.WEFT_HELLO) {
        keep("hello", Parser.HELLO, message.body());
        keep("hello", Step.PACKET, datagram.payload());
      } else if (message.type() == Message.WEFT_ADVERT
          && AdvertPart.decode(message.body()).isEmpty()) {
        keep("delta", Step.MESSAGE, OlsrTarget.loose(message));
      } else if (message.type() == Message.WEFT_ADVERT && message.originator().equals(own)) {
        Bytes fields = AdvertPart.decode(message.body()).orElseThrow().piece();
        keep("part", Parser.PART, message.body());
        keep("part", Step.MESSAGE, OlsrTarget.loose(message));
        keep("advert", Parser.ADVERT, fields);
        keep("advert", Step.ADVERT, fields);
        Bytes data = AdvertCodec.decode(fields).modeData();
        keep("data", mode.equals("slca") ? Parser.SLCA : Parser.SAMER, data);
      }
    }
  }

  private void keep(String kind, Parser parser, Bytes bytes) {
    inputs.put(kind, Inputs.of(parser.ordinal(), bytes));
  }

  private void keep(String kind, Step step, Bytes bytes) {
    steps.put(kind, LiveMesh.step(step.ordinal(), 4, bytes));
  }
}
