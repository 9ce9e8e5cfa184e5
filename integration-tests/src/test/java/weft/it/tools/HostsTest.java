package weft.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.net.Bytes;
import weft.core.report.Request;
import weft.core.wire.Message;
import weft.core.wire.Names;
import weft.core.wire.Tc;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.OlsrSpeaker;

@Alongside
class HostsTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private final Lab lab =
      LABS.build(Topology.empty().link("a", "b", 1).node("b", node -> node.daemon(Daemon.NONE)));
  private final LabNode a = lab.node("a");
  private final Path file = a.folder().resolve("hosts/mesh");

  private void announce(OlsrSpeaker speaker, String name, List<String> expectedLines) {
    Bytes body = new Names(List.of(new Names.HostName(speaker.address(), name))).encode();
    Wait.until(
        "the hosts file to be " + expectedLines,
        () -> {
          speaker.hello(a.address());
          speaker.send(
              speaker.topology(
                  speaker.address(), List.of(new Tc.Edge(a.address(), OlsrSpeaker.PERFECT))));
          speaker.send(List.of(speaker.flooded(Message.NAMES, speaker.address(), body)));
          return Disk.read(file).lines().skip(1).toList().equals(expectedLines);
        });
  }

  @Test
  void theFileFollowsANeighboursNameAndNoNameAddsALine() throws IOException {
    a.configure("hosts.file = \"" + file + "\"").start();
    LabNode b = lab.node("b");
    OlsrSpeaker speaker = lab.own(() -> new OlsrSpeaker(b.namespace(), b.address()));
    announce(speaker, "mast", List.of("10.77.0.1\ta.mesh", "10.77.0.2\tmast.mesh"));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.getParent())))
        .isEqualTo("rwxr-xr-x");

    announce(speaker, "<b>x</b>\u001b[2J\n10.6.6.6 bank", List.of("10.77.0.1\ta.mesh"));
    assertThat(a.control().text(Request.of("show names")))
        .contains("<b>x</b>")
        .doesNotContain("\u001b")
        .hasLineCount(3);
  }
}
