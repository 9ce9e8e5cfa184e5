package weft.app.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirewallTest {
  private static final Map<String, String> HELLO =
      Map.of("iifname", "wlan0", "l4proto", "udp", "dport", "698", "state", "new");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ACCEPT | -A INPUT -p tcp -j DROP                                              | passes
          ACCEPT | -A INPUT -s 10.6.6.6/32 -j DROP                                      | passes
          ACCEPT | -A INPUT ! -i wlan+ -j DROP                                          | passes
          ACCEPT | -A INPUT -p udp -m udp --dport 1:1023 -j REJECT --reject-with x      | dropped
          DROP   | -A INPUT -m conntrack --ctstate RELATED,ESTABLISHED -j ACCEPT        | dropped
          DROP   | -A INPUT -p udp -m multiport --dports 53,698 -j ACCEPT               | passes
          DROP   | -A INPUT -m comment --comment "not -j DROP" -j ACCEPT                | passes
          DROP   | -A INPUT -s 10.0.0.0/8 -j ACCEPT                                     | in doubt
          DROP   | -A INPUT -j LOG;-A INPUT -j mesh;-A mesh -i wlan0 -j ACCEPT          | passes
          DROP   | -A INPUT -j mesh;-A mesh -j RETURN;-A mesh -j ACCEPT                 | dropped
          DROP   | -A INPUT -g mesh;-A INPUT -j ACCEPT                                  | dropped
          DROP   | -A INPUT -j m;-A m -d 10.0.0.0/8 -j RETURN;-A m -j DROP;-A INPUT -j ACCEPT | passes
          """)
  void aHelloIsFollowedThroughTheChains(String policy, String rules, String fate) {
    Firewall firewall = new Firewall();
    IptablesRules.read(
        "iptables", "*filter\n:INPUT " + policy + " [0:0]\n" + rules.replace(';', '\n'), firewall);
    assertThat(
            firewall
                .fate(HELLO, "input")
                .map(drop -> drop.certain() ? "dropped" : "in doubt")
                .orElse("passes"))
        .isEqualTo(fate);
  }
}
