package weft.fuzz;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.report.Request;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertPart;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.fuzz.ExtensionsTarget.Parser;
import weft.fuzz.ExtensionsTarget.Step;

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
    }
    return seeds;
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
