package weft.it.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Output;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.OlsrSpeaker;

@Alongside
class DoctorTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final Topology PAIR = Topology.empty().link("a", "b", 1);

  /** Each finding as "level kind: text". */
  private static List<String> doctor(LabNode node, String... words) {
    List<String> command = new ArrayList<>(List.of(Launcher.path().toString(), "doctor", "--json"));
    command.addAll(List.of(words));
    command.addAll(List.of("--socket", node.socket().toString()));
    Output output = node.run(command.toArray(String[]::new));
    assertThat(output.stderr()).isEmpty();
    Json answer = Json.parse(output.stdout());
    assertThat(output.exitCode()).isEqualTo(answer.get("healthy").flag() ? 0 : 1);
    return answer.get("findings").list().stream()
        .map(
            row ->
                row.get("level").text()
                    + " "
                    + row.get("kind").text()
                    + ": "
                    + row.get("text").text())
        .toList();
  }

  /** These and no others, once any link that a busy machine has shaken is back. */
  private static void assertFound(Supplier<List<String>> doctor, String... patterns) {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Wait.PATIENCE)
        .untilAsserted(
            () -> {
              List<String> findings =
                  doctor.get().stream()
                      .filter(line -> !line.matches("warning (kernel-|probes-).*"))
                      .toList();
              assertThat(findings).hasSameSizeAs(patterns);
              for (String pattern : patterns) {
                assertThat(findings).as(pattern).anyMatch(line -> line.matches(pattern + ".*"));
              }
            });
  }

  private static void awaitRow(LabNode node, String topic, String table, String key, String value) {
    Wait.until(
        value + " on " + node, () -> !node.show(topic).get(table).where(key, value).isEmpty());
  }

  @Test
  void aSoundNodeIsCalledSoAndThenEachFaultIsNamedAtBothEnds() {
    Lab lab = LABS.start(PAIR);
    LabNode a = lab.node("a");
    LabNode b = lab.node("b");
    lab.awaitConnected();
    a.sh(
        """
        nft -f - <<END
        table inet guard {
          set ours { type inet_service; flags interval; elements = { 690-699, 6698 } }
          chain mesh { tcp dport 22 drop; udp dport @ours counter accept; }
          chain input {
            type filter hook input priority 0; policy drop;
            ct state vmap { established : accept, invalid : drop }
            iifname "ch*" jump mesh
          }
        }
        END
        """);
    assertFound(() -> doctor(a));

    b.configure("mode = ett").signal("HUP");
    awaitRow(a, "status", "mismatches", "mode", "ett");

    assertFound(
        () -> doctor(a), "warning mode-mismatch: 10.77.0.2 .b. runs ett and this node olsr");

    a.stop();
    a.sh("nft flush chain inet guard mesh; nft flush chain inet guard input");
    a.start();
    awaitRow(b, "neighbors", "neighbors", "state", "one-way");
    assertThat(doctor(b))
        .anyMatch(line -> line.matches("problem one-way-link: 10.77.0.1.* on ch1 .*"));
    assertFound(
        () -> doctor(a),
        "problem firewall: the policy of nftables chain inet guard input drops UDP port 698 coming in on ch1",
        "problem firewall: .* drops UDP port 6698");

    a.sh("nft delete table inet guard");
    Path key = Disk.write(a.folder().resolve("key"), "a secret for this test alone\n");
    a.configure("auth.keys = [{ id = 1, file = \"" + key + "\" }]").signal("HUP");
    awaitRow(a, "status", "warnings", "kind", "key-mismatch");
    assertThat(doctor(a))
        .anyMatch(line -> line.startsWith("problem key-mismatch: 10.77.0.2 on ch1 has no key"));
  }

  @Test
  void withoutADaemonTheHostIsStillExamined() {
    Needs.program("iptables-nft", "iptables");
    Lab lab = LABS.build(PAIR);
    LabNode a = lab.node("a");
    a.configure(
        """
        kernel.sysctls = off
        interfaces.wlan9 {}
        sdr.sensors.roof { device = "driver=none", library = "libabsent.so.1" }
        """);
    a.sh("echo 0 >/proc/sys/net/ipv4/conf/ch1/forwarding; iptables-nft -P FORWARD DROP");
    a.sh("cd /proc/sys/net/ipv4/conf; echo 0 >ch1/rp_filter; echo 2 >all/rp_filter");
    lab.own(() -> new OlsrSpeaker(a.namespace(), a.address()));
    assertFound(
        () -> doctor(a, "--config", a.configFile().toString()),
        "problem no-daemon",
        "problem forwarding",
        "problem reverse-path-filter: .* net.ipv4.conf.ch1.rp_filter=0",
        "problem port-in-use: .* 698",
        "problem firewall: the policy of iptables chain filter FORWARD drops traffic that this node relays",
        "problem missing-library: source sdr:roof: libabsent.so.1 cannot be loaded; install",
        "warning interface: there is no interface \"wlan9\"");
  }
}
