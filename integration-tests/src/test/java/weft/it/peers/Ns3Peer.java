package weft.it.peers;

import java.nio.file.Path;
import java.util.List;
import weft.it.support.Needs;
import weft.lab.air.Ns3Program;
import weft.lab.system.Disk;

/** The programs that run one of ns-3's routing protocols on a lab node. */
final class Ns3Peer {
  private static final Path SOURCES =
      Needs.checkout().resolve("integration-tests/src/test/resources/weft/it/peers");
  private static final String HEADER = "ns3-node.h";

  private Ns3Peer() {}

  /** Compiles "aodv" or "olsr" if need be; skips or fails the test without ns-3. */
  static Path program(String protocol) {
    Needs.ns3();
    Needs.program("ethtool", "ethtool");
    String name = "ns3-" + protocol;
    // As one text, so that a change of the header gives a new binary too.
    String source =
        Disk.read(SOURCES.resolve(name + ".cc"))
            .replace("#include \"" + HEADER + "\"", Disk.read(SOURCES.resolve(HEADER)));
    return Ns3Program.require(
        name, source, List.of("core", "network", "internet", protocol, "fd-net-device"));
  }
}
