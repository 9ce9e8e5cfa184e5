package weft.it.status;

import java.util.List;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.wire.Message;
import weft.core.wire.Names;
import weft.core.wire.Tc;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.traffic.OlsrSpeaker;

/** A stand-in for an olsrd neighbour, which may call itself anything. */
final class Visitor {
  static final String HOSTILE_NAME = "<img src=x>\"}\n\033[31m\u202e";
  static final String SPELLED_OUT = "<img src=x>\"}\\x{a}\\x{1b}[31m\\x{202e}";

  private Visitor() {}

  /** Joins a daemon from a node that runs none, and links it to further nodes. */
  static OlsrSpeaker join(Lab lab, String from, String to, List<Address> further) {
    LabNode own = lab.node(from);
    LabNode daemon = lab.node(to);
    OlsrSpeaker speaker = lab.own(() -> new OlsrSpeaker(own.namespace(), own.address()));
    List<Tc.Edge> edges =
        Stream.concat(Stream.of(daemon.address()), further.stream())
            .map(node -> new Tc.Edge(node, OlsrSpeaker.PERFECT))
            .toList();
    Wait.until(
        to + " to accept " + from,
        () -> {
          speaker.hello(daemon.address());
          speaker.send(speaker.topology(own.address(), edges));
          return daemon.route(from).isPresent();
        });
    speaker.send(List.of(name(speaker, own.address(), HOSTILE_NAME)));
    return speaker;
  }

  static Message name(OlsrSpeaker speaker, Address node, String name) {
    return speaker.flooded(
        Message.NAMES, node, new Names(List.of(new Names.HostName(node, name))).encode());
  }
}
