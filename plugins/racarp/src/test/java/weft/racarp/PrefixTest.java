package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.net.Scope;

class PrefixTest {
  private static final String GATEWAY = "announce = [\"0.0.0.0/0\"]";
  private static final String LAN = "announce = [\"10.80.1.0/24\"]";

  @Test
  void oneSearchServesAWholeAnnouncedNetwork() {
    Scene scene = new Scene().chain("abc").configure("c", LAN).start();
    assertThat(scene.find("a", "10.80.1.7")).isEqualTo("a b c");
    scene.clear();
    assertThat(scene.find("a", "10.80.1.200")).isEqualTo("a b c");
    assertThat(scene.requests()).isEmpty();
  }

  @Test
  void aGatewayAnswersForTheInternetButNotForTheMesh() {
    Scene scene = new Scene().chain("abg").configure("g", GATEWAY).start();
    assertThat(scene.find("a", "198.51.100.1")).isEqualTo("a b g");
    scene.send("a", "10.77.9.9");
    scene.run(3);
    assertThat(scene.delivered("10.77.9.9")).isZero();
    assertThat(scene.unreachables("a")).isEqualTo(1);
  }

  @Test
  void withoutGatewaysOtherAddressesStartNoSearch() {
    Scene scene = new Scene(1, "racarp.gateways = off").chain("ag").configure("g", GATEWAY).start();
    assertThat(scene.find("a", "198.51.100.1")).isEqualTo("NO_ROUTE");
    assertThat(scene.explain("a", "198.51.100.1").facts().get("state")).isEqualTo("uncovered");
  }

  @Test
  void theNearerGatewayWinsThoughTheFartherHasTheNewerSequenceNumber() {
    Scene scene =
        new Scene().chain("gabch").configure("g", GATEWAY).configure("h", GATEWAY).start();
    scene.node("h").stop();
    scene.start();
    scene.stream("a", "198.51.100.1");
    scene.run(1);
    assertThat(scene.path("a", "198.51.100.1")).isEqualTo("a g");
  }

  @Test
  void trafficMovesToTheOtherGatewayWhenOneWithdraws() {
    Scene scene =
        new Scene().chain("gabch").configure("g", GATEWAY).configure("h", GATEWAY).start();
    scene.stream("a", "198.51.100.1");
    scene.run(1);
    scene.configure("g", "").run(0.1);
    assertThat(scene.path("a", "198.51.100.1")).isEqualTo("a b c h");
  }

  @Test
  void anUnlistedPrivateNetworkIsFoundBehindTheDefaultRoute() {
    Scene scene = new Scene().chain("gabc").configure("g", GATEWAY).configure("c", LAN).start();
    assertThat(scene.find("a", "198.51.100.1")).isEqualTo("a g");
    assertThat(scene.find("a", "10.80.1.7")).isEqualTo("a b c");
  }

  @Test
  void aWithdrawnNetworkIsUnreachableWhilePathsToItMayLastAndThenFallsToTheGateway() {
    Scene scene = new Scene().chain("gac").configure("g", GATEWAY).configure("c", LAN).start();
    scene.stream("a", "198.51.100.1");
    scene.stream("a", "10.80.1.7");
    scene.run(2);
    assertThat(scene.path("a", "10.80.1.7")).isEqualTo("a c");
    scene.configure("c", "").run(15);
    assertThat(scene.path("a", "10.80.1.7")).isEqualTo("CAPTURED");
    scene.run(2);
    assertThat(scene.path("a", "10.80.1.7")).isEqualTo("a g");
  }

  @Test
  void aCrashedRelaySendsNoForgottenNetworkBackAlongADefaultRoute() {
    Scene scene = new Scene().chain("gabc").configure("g", GATEWAY).configure("c", LAN).start();
    assertThat(scene.find("a", "10.80.1.7")).isEqualTo("a b c");
    scene.run(3);
    scene.node("b").kill();
    scene.node("b").start();
    scene.run(1);
    assertThat(scene.find("b", "198.51.100.1")).isEqualTo("b a g");
    assertThat(scene.mesh.walk(scene.node("b"), scene.address("10.80.1.7")).names())
        .containsExactly("b");
    scene.clear();
    scene.find("a", "10.80.1.7");
    assertThat(scene.delivered("10.80.1.7")).isOne();
    assertThat(scene.find("a", "10.80.1.7")).isEqualTo("a b c");
  }

  @Test
  void aListedNetworkInsideAnAnnouncedOneKeepsItsOwnRoute() {
    Scene scene =
        new Scene(1, "racarp.prefixes = [\"10.77.0.0/16\", \"10.80.1.0/24\"]").chain("wabc");
    scene.configure("w", "announce = [\"10.80.0.0/16\"]").configure("c", LAN).start();
    assertThat(scene.find("a", "10.80.2.1")).isEqualTo("a w");
    assertThat(scene.find("a", "10.80.1.1")).isEqualTo("a b c");
  }

  @Test
  void aNodeThatAnnouncesTheMeshsRangeHidesNoOtherNode() {
    Scene scene = new Scene().chain("wabc").configure("w", "announce = [\"10.77.0.0/16\"]").start();
    assertThat(scene.find("a", "c")).isEqualTo("a b c");
    assertThat(scene.node("w").forwarding().routes(ForwardingState.BASE))
        .containsEntry(Scope.parse("10.77.0.0/16"), Target.Local.CAPTURE);
  }

  @Test
  void theImportFilterHoldsAlsoForRoutesThatAreThereAlready() {
    Scene scene = new Scene().chain("abc").configure("c", LAN).start();
    assertThat(scene.find("a", "10.80.1.7")).isEqualTo("a b c");
    scene.configure("a", "import.deny = [\"10.80.0.0/16\"]").run(1);
    assertThat(scene.find("a", "10.80.1.7")).isEqualTo("CAPTURED");
    assertThat(scene.find("a", "c")).isEqualTo("a b c");
  }
}
