package weft.app.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.settings.Settings;
import weft.linux.HostRoute;

class GatewayTest {
  private static final List<HostRoute> ROUTES =
      List.of(
          new HostRoute(Scope.parse("0.0.0.0/0"), 254, 16, 100, true, "eth0"),
          new HostRoute(Scope.parse("0.0.0.0/0"), 254, 16, 700, true, "wwan0"),
          new HostRoute(Scope.parse("0.0.0.0/0"), 9, 4, 0, true, "wg0"),
          new HostRoute(Scope.parse("10.80.0.0/16"), 254, 4, 0, false, null),
          new HostRoute(Scope.parse("10.80.1.0/24"), 254, 2, 0, true, "lan1"),
          new HostRoute(Scope.parse("10.80.2.9/32"), 254, 4, 0, true, "ppp0"),
          new HostRoute(Scope.parse("169.254.0.0/16"), 254, 3, 0, true, "lan1"),
          new HostRoute(Scope.parse("fd00::/64"), 254, 2, 0, true, "lan1"));

  private static List<String> matching(String filter) {
    RouteFilter read = RouteFilter.read(Settings.of(ConfigFactory.parseString(filter)));
    return ROUTES.stream().filter(read::matches).map(r -> r.scope().toString()).distinct().toList();
  }

  /** One character per round: + is answered, - is not. Gives the state at each round's end. */
  private static String judge(Health.State start, String rounds) {
    Health health = new Health(start);
    health.nextRound(3);
    StringBuilder states = new StringBuilder();
    for (char round : rounds.toCharArray()) {
      if (round == '+') {
        health.answered(2);
        health.answered(2);
      }
      health.nextRound(3);
      states.append("?UD".charAt(health.state().ordinal()));
    }
    return states.toString();
  }

  @Test
  void anUplinkFailsAndRecoversOnlyAfterSeveralRoundsInARow() {
    assertThat(judge(Health.State.UNKNOWN, "-+--+---+-++-")).isEqualTo("?UUUUUUDDDDUU");
    assertThat(judge(Health.State.UNKNOWN, "---+")).isEqualTo("??DD");
    assertThat(judge(Health.State.UP, "---")).isEqualTo("UUD");
  }

  @Test
  void theUplinkIsTheDeviceOfTheHostsBestRouteUnlessOneIsNamed() {
    Address far = Address.parse("192.0.2.1");
    assertThat(UplinkCheck.uplinkTo(far, ROUTES, Optional.empty())).contains("eth0");
    assertThat(UplinkCheck.uplinkTo(Address.parse("10.80.2.9"), ROUTES, Optional.empty()))
        .contains("ppp0");
    assertThat(UplinkCheck.uplinkTo(far, ROUTES, Optional.of("wg0"))).contains("wg0");
    assertThat(UplinkCheck.uplinkTo(far, ROUTES, Optional.of("lan1"))).isEmpty();
    assertThat(UplinkCheck.uplinkTo(Address.parse("2001:db8::1"), ROUTES, Optional.empty()))
        .isEmpty();
  }

  @Test
  void aFilterMatchesTheRoutesThatFitAllItsKeys() {
    assertThat(matching("within = 10.80.0.0/16, max-length = 24"))
        .containsExactly("10.80.0.0/16", "10.80.1.0/24");
    assertThat(matching("within = 10.0.0.0/8, min-length = 17, protocol = static"))
        .containsExactly("10.80.2.9/32");
    assertThat(matching("within = 0.0.0.0/0, interface = \"lan*\""))
        .containsExactly("10.80.1.0/24");
    assertThat(matching("within = \"::/0\"")).containsExactly("fd00::/64");
    assertThat(matching("within = 10.0.0.0/8, table = 9")).isEmpty();
  }

  @Test
  void aDefaultRouteIsMatchedOnlyOnRequest() {
    assertThat(matching("within = 0.0.0.0/0")).doesNotContain("0.0.0.0/0").hasSize(3);
    assertThat(matching("within = 0.0.0.0/0, max-length = 0")).containsExactly("0.0.0.0/0");
  }
}
