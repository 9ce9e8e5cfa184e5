package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.net.Bytes;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.OlsrSpeaker;

/** Node a shares a key with its friend; a stranger and a silent recorder are in range too. */
@Alongside
class KeysTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final String SECRET = "a secret for this test alone";

  private static Lab lab;
  private static LabNode a;

  @BeforeAll
  static void startKeyedNode() {
    lab =
        LABS.build(
            Topology.empty()
                .chain(1, "stranger", "a", "friend", "recorder")
                .node("stranger", n -> n.announce("0.0.0.0/0"))
                .node("friend", n -> n.announce("10.80.3.0/24"))
                .node("recorder", n -> n.daemon(Daemon.NONE)));
    a = withKey("a", SECRET).start();
  }

  private static LabNode withKey(String name, String secret) {
    LabNode node = lab.node(name);
    Path file = Disk.write(node.folder().resolve("key"), secret + "\n");
    return node.configure("auth.keys = [{ id = 1, file = \"" + file + "\" }]");
  }

  private static long counted(String... names) {
    return Stream.of(names).mapToLong(a::counter).sum();
  }

  @Test
  void aNodeWithNoKeyOrAWrongOneGetsNoRouteAndWithTheRightOneDoes() {
    LabNode stranger = lab.node("stranger").start();
    Wait.until("unsigned packets", () -> counted("auth.unsigned") >= 4);
    assertThat(a.sh("ip route")).isEmpty();

    withKey("stranger", "another secret altogether").signal("HUP");
    Wait.until("packets under a wrong key", () -> counted("auth.wrong-key") >= 2);
    assertThat(a.sh("ip route")).isEmpty();
    assertThat(a.log()).contains("has no key", "other keys").doesNotContain(SECRET);

    withKey("stranger", SECRET).signal("HUP");
    a.awaitNextHop("192.0.2.1", "stranger");
    stranger.stop();
    a.awaitNextHop("192.0.2.1", "");
  }

  @Test
  void recordedPacketsChangeNoRouteEvenAfterTheReceiverRestarts() throws IOException {
    LabNode friend = withKey("friend", SECRET);
    List<Bytes> recorded;
    try (Listener recorder = new Listener(lab.node("recorder"), friend.address())) {
      friend.start();
      a.awaitNextHop("10.80.3.1", "friend");
      recorded = List.copyOf(recorder.heard());
    }
    friend.stop();
    a.awaitNextHop("friend", "");
    assertThat(recorded).isNotEmpty();

    replay(recorded, friend);
    Disk.remove(a.kill().stateDir());
    a.start();
    replay(recorded, friend);
  }

  private static void replay(List<Bytes> recorded, LabNode from) {
    long before = counted("auth.replayed", "auth.unproven");
    long linksBefore = counted("links.up");
    try (OlsrSpeaker speaker = new OlsrSpeaker(from.namespace(), from.address())) {
      recorded.forEach(speaker::sendRaw);
    }
    Wait.until(
        "every replay to be refused",
        () -> counted("auth.replayed", "auth.unproven") >= before + recorded.size());
    assertThat(counted("links.up")).isEqualTo(linksBefore);
    assertThat(a.sh("ip route")).isEmpty();
  }
}
