package weft.it.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.linux.libc.Libc;

@Alongside
class StartUpTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static void assertRefused(Output output, int exitCode, String... words) {
    assertThat(output.exitCode()).as(output.stderr()).isEqualTo(exitCode);
    assertThat(output.stderr()).startsWith("weft: ").contains(words).hasLineCount(1);
  }

  /** Runs with no socket named, and with the default folders inside the lab's. */
  private static List<String> withDefaults(Lab lab, String command) {
    String script =
        """
        unset WEFT_SOCKET
        mkdir -p %1$s/run/netns %1$s/lib
        mount --rbind /run/netns %1$s/run/netns
        mount --bind %1$s/lib /var/lib
        mount --rbind %1$s/run /run
        exec %2$s
        """;
    return List.of("sh", "-ec", script.formatted(lab.site().folder().resolve("root"), command));
  }

  @Test
  void aWrongKeyValueOrPrivilegeGivesOneLineAndTouchesNothing() {
    LabNode node = LABS.build(Topology.line(2)).node("n1");
    String file = node.configFile().toString();
    node.configure("olsr.helo-interval = 1s");
    assertRefused(node.run("weft", "run", "--config", file), 2, file, "\"hello-interval\"?");
    node.configure("announce = [10.80.1.1/24]");
    assertRefused(node.run("weft", "run", "-c", file), 2, file, "write 10.80.1.0/24");
    node.configure("");
    assertRefused(
        node.run("setpriv", "--bounding-set=-net_admin", "weft", "run", "--config", file),
        1,
        "CAP_NET_ADMIN",
        "root");
    assertThat(node.run("setpriv", "--bounding-set=-all", "weft", "check", "-c", file).ok())
        .isTrue();
    assertThat(node.stateDir()).doesNotExist();
    assertThat(node.socket()).doesNotExist();
  }

  @Test
  void aSecondDaemonInOneNamespaceIsRefusedAndTheFirstIsUnharmed() {
    Lab lab = LABS.start(Topology.line(2));
    lab.awaitConnected();
    LabNode node = lab.node("n1");
    assertRefused(node.run("weft", "run", "--config", node.configFile().toString()), 1, "running");
    Path other =
        Disk.write(
            node.folder().resolve("other/weft.conf"),
            "interfaces { ch1 {} }\nstate-dir = state\ncontrol.socket = s");
    assertRefused(node.run("weft", "run", "--config", other.toString()), 1, "namespace");
    assertThat(Disk.list(other.getParent())).containsExactly(other);
    assertThat(node.nextHop("n2")).isEqualTo("n2");
    assertThat(node.show("status").get("warnings").list()).isEmpty();
  }

  @Test
  void daemonsWithoutAFileFindTheirOwnSocketsAndWaitForAMisnamedInterface() {
    Lab lab = LABS.build(Topology.line(2));
    LabNode first = lab.node("n1");
    LabNode second = lab.node("n2");
    Job patient = first.spawn(withDefaults(lab, "weft run ch2 2>&1"));
    Wait.until("the warning", () -> patient.output().contains("did you mean \"ch1\"?"));
    Job other = second.spawn(withDefaults(lab, "weft run ch1"));
    first.sh("ip link set ch1 down; ip link set ch1 name ch2; ip link set ch2 up");
    first.awaitReach("n2");
    assertThat(patient.output()).containsOnlyOnce("no interface \"ch2\"");
    for (LabNode node : lab.nodes()) {
      String status =
          node.run(withDefaults(lab, "weft show status --json").toArray(String[]::new)).checked();
      assertThat(Json.parse(status).get("routerId").text()).isEqualTo(node.address().toString());
    }
    assertThat(List.of(patient.stop(), other.stop())).allMatch(Output::ok);
    assertThat(Disk.list(lab.site().folder().resolve("root/lib/weft"))).hasSize(2);
  }

  @Test
  void systemdHearsOfReadinessReloadsAndTheStopAndTheLoopFeedsItsWatchdog() {
    LabNode node = LABS.build(Topology.line(2)).node("n1");
    Path socket = node.folder().resolve("notify");
    int fd = Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.O_NONBLOCK | Libc.O_CLOEXEC, 0);
    ByteBuffer address = Libc.buffer(110).putShort(0, (short) Libc.AF_UNIX);
    Libc.check(Libc.bind(fd, address.put(2, socket.toString().getBytes(UTF_8)), 110), "bind");
    try {
      node.launch("nohup", "env", "NOTIFY_SOCKET=" + socket, "WATCHDOG_USEC=3000000");
      awaitNotifications(fd, "READY=1", "WATCHDOG=1", "WATCHDOG=1");
      node.signal("HUP");
      awaitNotifications(fd, "RELOADING=1", "READY=1");
      node.stop();
      awaitNotifications(fd, "STOPPING=1");
    } finally {
      Libc.close(fd);
    }
  }

  private static void awaitNotifications(int fd, String... inOrder) {
    ByteBuffer message = Libc.buffer(1024);
    for (String expected : inOrder) {
      Wait.until(
          expected,
          () -> {
            int length = Math.max(0, Libc.recv(fd, message, message.capacity(), 0));
            return UTF_8.decode(message.slice(0, length)).toString().startsWith(expected);
          });
    }
  }
}
