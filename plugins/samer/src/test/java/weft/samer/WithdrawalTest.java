package weft.samer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WithdrawalTest {
  private static final String V6_LINKS = "routing.mode.v6.outlets.present";

  @Test
  void theLinksReadForIpv6GoWithTheLastIpv6Prefix() {
    Scene scene = Scene.diamond().configure("d", "announce = [\"2001:db8::/48\"]").start();
    scene.node("s").tell(router -> assertThat(router).extracting(V6_LINKS).isNotEqualTo(Map.of()));

    scene.configure("d", "").mesh.run(Duration.ofSeconds(1));

    scene.node("s").tell(router -> assertThat(router).extracting(V6_LINKS).isEqualTo(Map.of()));
  }
}
