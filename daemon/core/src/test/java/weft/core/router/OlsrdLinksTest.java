package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.virtual.VirtualInterface;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Quality;

/** What a Weft node makes of links that are one-way, lossy or weighted, as olsrd sees it. */
class OlsrdLinksTest {
  /** The addresses that have one of some roles in the last hello that olsrd heard from a node. */
  private static List<Address> listed(MixedMesh m, int olsrd, int weft, Hello.Role... roles) {
    List<Message> hellos = m.olsrd(olsrd).heard(m.node(weft).address(), Message.LQ_HELLO);
    return Hello.decode(hellos.get(hellos.size() - 1).body()).entries().stream()
        .filter(entry -> List.of(roles).contains(entry.role()))
        .map(Hello.Entry::address)
        .toList();
  }

  @Test
  void aOneWayLinkDoesNotHideTheGoodOneBesideIt() {
    MixedMesh m = new MixedMesh(1, "OWW", Layout.ETX_FF).link(0, 1);
    m.mesh.link(m.node(1), m.node(2)).loss(1, 0);
    VirtualInterface good = m.node(2).radio("wlan1", "").address(address("10.77.1.3"));
    m.mesh.link(m.node(1).radio("wlan1", ""), good);
    m.start(30);
    assertThat(listed(m, 0, 1, Hello.Role.NEIGHBOR, Hello.Role.RELAY)).contains(good.address());
  }

  @Test
  void theRelayWithACleanSecondHopIsChosen() {
    for (int clean = 1; clean <= 3; clean++) {
      MixedMesh m = new MixedMesh(1, "WOOOO", Layout.ETX_FF);
      for (int relay = 1; relay <= 3; relay++) {
        m.link(0, relay).link(relay, 4);
        if (relay != clean) {
          m.olsrd(relay).qualities.put(m.node(4).address(), new Quality(Layout.ETX_FF, 255, 102));
        }
      }
      m.start(30);
      assertThat(listed(m, 1, 0, Hello.Role.RELAY)).contains(m.node(clean).address());
    }
  }

  /** LinkQualityMult 0.1 leaves a perfect link the least quality that olsrd still uses. */
  @Test
  void aLinkThatOlsrdMultipliesByATenthIsUsed() {
    MixedMesh m = new MixedMesh(1, "WO", Layout.ETX_FF).line();
    m.olsrd(1).qualities.put(m.node(0).address(), new Quality(Layout.ETX_FF, 25, 255));
    m.start(30);
    assertThat(m.secondsOf(() -> !m.connected(), 60)).isZero();
  }
}
