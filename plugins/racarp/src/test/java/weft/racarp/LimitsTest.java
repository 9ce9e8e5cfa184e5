package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import weft.core.report.Request;
import weft.core.report.Row;
import weft.core.settings.SettingsException;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualLink;

class LimitsTest {
  @Test
  void aScanOfTenThousandAddressesStaysInBoundsAndARunningFlowIsRepairedMeanwhile() {
    Scene scene = new Scene(1, "racarp.paths = 1").chain("ab").chain("axyc");
    VirtualLink link = scene.link("b", "c", 1);
    scene.start().stream("a", "c");
    scene.run(2);
    scene.clear();
    long start = scene.mesh.now();
    for (int i = 0; i < 10_000; i++) {
      scene.mesh.send(
          scene.node("a"),
          scene.packet("a", "10.77." + (10 + i / 250) + "." + i % 250).withSize(1500));
      scene.run(0.001);
      if (i % 100 == 0) {
        Row status = scene.node("a").command(Request.of("show status")).facts();
        assertThat((Integer) status.get("searches")).isLessThanOrEqualTo(257);
        assertThat((Integer) status.get("queuedBytes")).isLessThanOrEqualTo(1024 * 1024);
      }
      if (i == 4999) {
        assertThat(scene.delivered("c")).isEqualTo(500);
        link.cut();
      }
    }
    assertThat(scene.delivered("c")).as("all but what went into the silent cut").isGreaterThan(960);
    long seconds = (scene.mesh.now() - start) / Nanos.SECOND;
    assertThat(scene.requests().stream().filter(one -> one.from().node().name().equals("a")))
        .hasSizeBetween(50, (int) (10 + 10 * seconds));
    assertThat(scene.unreachables("a")).isBetween(100L, 100 + 100 * seconds);
    scene.run(20);
    Row status = scene.node("a").command(Request.of("show status")).facts();
    assertThat(List.of(status.get("searches"), status.get("queuedBytes"))).containsOnly(0);
    assertThat(scene.find("a", "y")).isEqualTo("a x y");
  }

  @Test
  void onlySoManyPacketsWaitForOneAddress() {
    Scene scene = new Scene(1, "racarp.limits.queue-packets = 5").chain("ab").start();
    for (int i = 0; i < 8; i++) {
      scene.send("a", "b");
    }
    scene.run(1);
    assertThat(scene.delivered("b")).isEqualTo(5);
    assertThat(scene.node("a").counter("racarp.packets.overflowed")).isEqualTo(3);
  }

  @Test
  void aFullTableRefusesNewcomersAndKeepsWhatItKnows() {
    Scene scene = new Scene().chain("bac").configure("a", "racarp.limits.routes = 1").start();
    scene.stream("a", "b");
    scene.run(1);
    assertThat(scene.find("a", "c")).isEqualTo("CAPTURED");
    assertThat(scene.path("a", "b")).isEqualTo("a b");
    assertThat(scene.node("a").notices())
        .filteredOn(notice -> notice.text().contains("racarp.limits.routes"))
        .hasSize(1);
  }

  @Test
  void badSettingsNameTheirKeyAndCure() {
    Map.of(
            "racarp.prefixes = [\"fd00::/8\"]", "racarp.prefixes: fd00::/8 is IPv6",
            "racarp.prefixes = [\"224.0.0.0/8\"]", "is never routed",
            "racarp.prefixes = [\"10.77.0.1/16\"]", "write 10.77.0.0/16",
            "racarp.metric = hop", "hops",
            "racarp.lifetime = 10", "is not a duration",
            "racarp.search.rate = 0", "racarp.search.rate: 0 is out of range")
        .forEach(
            (line, message) ->
                assertThatThrownBy(() -> new Scene(1, line).chain("ab").start())
                    .isInstanceOf(SettingsException.class)
                    .hasMessageContaining(message));
  }
}
