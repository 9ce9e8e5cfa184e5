package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.linux.Namespace.eventually;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SysctlsTest {
  private final Node node = new Node().with("a.1", "up0");
  private final Namespace net = node.net;

  @AfterEach
  void close() {
    node.close();
  }

  private List<String> all() {
    return net.lines(
        "cd /proc/sys/net; grep -rs . ipv[46]/conf ipv[46]/neigh ipv4/ip_forward ipv?/fib_multi* | sort");
  }

  private void set(String... assignments) {
    for (String assignment : assignments) {
      String[] parts = assignment.split(":");
      net.sh("echo " + parts[1] + " > /proc/sys/net/" + parts[0]);
    }
  }

  private static States demanding() {
    return new States().route("fd01::/64", "fe80::2 a.1", "fe80::3 a.1");
  }

  @Test
  void theHostKeepsItsFilterAndAdvertisementsAndGetsEveryValueBackAfterARestart() {
    set(
        "ipv4/conf/all/rp_filter:1",
        "ipv4/conf/all/accept_redirects:0",
        "ipv4/conf/up0/forwarding:1",
        "ipv4/conf/a.1/arp_ignore:2");
    List<String> before = all();
    node.open("", "a.1");
    node.apply(new States());
    assertThat(all())
        .contains(
            "ipv4/ip_forward:1",
            "ipv4/conf/all/rp_filter:0",
            "ipv4/conf/a.1/rp_filter:0",
            "ipv4/conf/up0/rp_filter:1",
            "ipv4/conf/all/send_redirects:0",
            "ipv4/conf/a.1/send_redirects:0",
            "ipv4/conf/a.1/arp_ignore:1",
            "ipv4/neigh/a.1/ucast_solicit:25",
            "ipv6/conf/all/forwarding:0");
    node.apply(demanding());
    List<String> running = all();
    assertThat(running)
        .contains(
            "ipv6/conf/all/forwarding:1",
            "ipv6/conf/up0/accept_ra:2",
            "ipv6/fib_multipath_hash_policy:1");

    node.kernel.close(true);
    node.open("", "a.1");
    node.settle();
    assertThat(all()).isEqualTo(running);
    node.kernel.close(false);
    assertThat(all()).isEqualTo(before);
    assertThat(node.stored).isEmpty();
  }

  @Test
  void aValueThatSomebodyUndoesIsSetAgainUntilTheInterfaceLeavesTheMesh() {
    node.open("", "a.1");
    node.settle();
    set("ipv4/conf/a.1/rp_filter:2");
    eventually(() -> assertThat(all()).contains("ipv4/conf/a.1/rp_filter:0"));
    node.kernel.meshInterfaces(Map.of());
    node.settle();
    assertThat(all()).contains("ipv4/conf/a.1/rp_filter:2", "ipv4/conf/a.1/send_redirects:1");
  }

  @Test
  void originalsFromAnotherBootOrNamespaceAreIgnored() {
    set("ipv4/ip_forward:1");
    node.stored = Map.of("instance", "another/1", "ipv4/ip_forward", "0");
    node.open("", "a.1").close(false);
    assertThat(all()).contains("ipv4/ip_forward:1");
  }

  @Test
  void readOnlyValuesThatAreRightCauseNoWarning() {
    set("ipv4/ip_forward:1", "ipv4/conf/all/send_redirects:0", "ipv4/conf/a.1/send_redirects:0");
    net.freezeProcSys();
    node.open("", "a.1");
    node.apply(new States().route("10.1.0.0/24", "10.0.0.2 a.1"));
    assertThat(node.routes()).hasSize(1);
    assertThat(node.warnings).isEmpty();
    assertThat(node.stored).isEmpty();
  }

  @Test
  void readOnlyValuesThatAreWrongAreNamed() {
    net.freezeProcSys();
    node.open("", "a.1");
    node.settle();
    assertThat(node.warnings)
        .singleElement()
        .asString()
        .contains("net.ipv4.ip_forward=1", "net.ipv4.conf.a/1.send_redirects=0")
        .doesNotContain("solicit");
    node.warnings.clear();
  }

  @Test
  void turnedOffItChangesNothing() {
    List<String> before = all();
    node.open("sysctls = off", "a.1");
    node.apply(demanding());
    assertThat(all()).isEqualTo(before);
  }
}
