package weft.it.ship;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestWatcher;
import org.junit.jupiter.api.io.TempDir;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Disk;
import weft.lab.system.Output;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/**
 * The life of the package, from install to purge, on a clean Debian system under systemd. That
 * system is the only relay between two nodes. The tests run in the order of that life, but each
 * brings the system to where it starts, so that one which failed can be run again alone.
 */
@Alongside
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ServiceTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @RegisterExtension
  static final TestWatcher JOURNAL =
      new TestWatcher() {
        @Override
        public void testFailed(ExtensionContext context, Throwable cause) {
          System.out.println(context.getDisplayName() + ":\n" + system.journal());
        }
      };

  private static final String FILE = "/etc/weft/weft.conf";

  private static final String EDIT = "interfaces { ch1 { type = wireless, channel = 1 } }\n";

  /** Every file and account, but for what systemd and dpkg keep for themselves. */
  private static final String INVENTORY =
      "find /etc /usr /var /run -path /var/log -prune -o -path /run/systemd -prune"
          + " -o -path /run/log -prune -o -print | sort; cat /etc/passwd /etc/group";

  @TempDir static Path folder;
  private static BootedSystem system;
  private static Lab lab;
  private static LabNode relay;
  private static Set<String> cleanSystem;
  private static String cleanNetwork;

  @BeforeAll
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  static void boot() {
    Dist.make("1.0", folder.resolve("old"));
    Dist.make("1.1", folder.resolve("new"));
    system = new BootedSystem(folder);
    lab =
        LABS.start(
            Topology.empty().chain(1, "a", "relay", "b").node("relay", n -> n.daemon(Daemon.NONE)),
            LabOptions.DEFAULT.adopt("relay", system.pid()));
    relay = lab.node("relay");
    relay.sh("sysctl -w net.ipv4.ip_forward=0");
    cleanSystem = system.sh(INVENTORY).lines().collect(Collectors.toSet());
    cleanNetwork = network();
  }

  @AfterAll
  static void powerOff() {
    if (system != null) {
      system.close();
    }
  }

  private static String network() {
    return relay.sh(
        "ip -4 route show table all; ip rule; ip nexthop; nft list tables;"
            + " grep -r . /proc/sys/net/ipv4/conf /proc/sys/net/ipv4/neigh/ch1");
  }

  private static void configure(String lines) {
    Disk.write(folder.resolve("weft.conf"), lines + "\n");
    system.sh("cat /mnt/weft.conf >" + FILE);
  }

  private static Json status() {
    return Json.parse(system.sh("weft show status --json"));
  }

  /**
   * Ends once the relay's daemon has written routes again, which a new prefix at b brings about.
   */
  private static void losesNothing(String what, int prefix, Runnable change) {
    lab.node("a").awaitReach("b");
    PingStream stream = lab.node("a").ping("b").awaitReplies(30);
    change.run();
    lab.node("b").configure("announce = [\"10.80." + prefix + ".0/24\"]").signal("HUP");
    relay.awaitNextHop("10.80." + prefix + ".1", "b");
    Pings pings = stream.awaitReplies(100).stop();
    Figures.note("lost of " + pings.sent() + " pings during " + what, pings.lost(), "packets");
    assertThat(pings.lost()).as("lost during %s", what).isZero();
  }

  private static void install() {
    if (!system.run("test -e /usr/bin/weft").ok()) {
      system.sh("dpkg --install /mnt/old/*.deb");
    }
  }

  private static void stop() {
    install();
    system.sh("systemctl stop weft");
    awaitCleanNetwork();
  }

  private static void start() {
    install();
    configure(EDIT);
    system.sh("systemctl start weft");
    relay.awaitNextHop("b", "b");
  }

  private static long goodbyes() {
    return system.journal().lines().filter(line -> line.contains("saying goodbye")).count();
  }

  private static void awaitCleanNetwork() {
    Wait.until(
        "the clean-up to end",
        () ->
            system.run("systemctl is-active weft-cleanup").stdout().matches("inactive\n|failed\n"));
    assertThat(network().lines()).containsExactlyElementsOf(cleanNetwork.lines().toList());
    assertThat(system.sh("systemctl show weft-cleanup --value -p Result")).isEqualTo("success");
  }

  @Test
  @Order(1)
  void aFreshInstallIsEnabledButRoutesNowhere() {
    assertThat(system.sh("dpkg --install /mnt/old/*.deb")).contains("name the mesh interfaces");
    assertThat(system.service("UnitFileState")).isEqualTo("enabled");
    assertThat(system.service("ActiveState")).isEqualTo("inactive");
    awaitCleanNetwork();
    assertThat(system.sh("WEFT_JAVA_OPTS=-Xlog:class+load weft check -q ch1"))
        .contains("weft.core.config.RouterSettings source: shared objects file");
  }

  @Test
  @Order(2)
  void theUnitsAreValidAndSandboxed() {
    install();
    Output verified =
        system.run(
            "systemd-analyze verify --man=no --recursive-errors=no /lib/systemd/system/weft*");
    assertThat(verified.checked() + verified.stderr()).isEmpty();
    assertThat(system.service("WatchdogUSec")).isEqualTo("20s");
    for (String unit : new String[] {"weft", "weft-cleanup"}) {
      String verdict = system.sh("systemd-analyze security --threshold=30 " + unit + ".service");
      double exposure =
          Double.parseDouble(verdict.replaceFirst("(?s).*service: ([0-9.]+).*", "$1"));
      assertThat(Figures.note("exposure of " + unit, exposure, "of 10")).isLessThanOrEqualTo(3.0);
    }
  }

  @Test
  @Order(3)
  void onceAnInterfaceIsNamedItRoutesWithoutRoot() {
    start();
    lab.node("a").awaitReach("b");
    // Bits 10, 12 and 13: NET_BIND_SERVICE, NET_ADMIN and NET_RAW.
    assertThat(system.sh("cat /proc/" + system.service("MainPID") + "/status"))
        .contains("Uid:\t" + system.sh("id -u weft") + "\t", "CapEff:\t0000000000003400")
        .doesNotContain("Uid:\t0\t");
    assertThat(system.journal()).contains("runs in mode olsr").doesNotContain("cannot write");
  }

  @Test
  @Order(4)
  void reloadAndBothKindsOfRestartLoseNothing() {
    start();
    losesNothing(
        "reloads and restarts",
        1,
        () -> {
          String first = system.service("MainPID");
          configure(EDIT + "mode = [");
          assertThat(system.run("systemctl reload weft").ok()).isFalse();
          configure(EDIT + "announce = [\"10.81.0.0/24\"]");
          system.sh("systemctl reload weft");
          lab.node("a").awaitNextHop("10.81.0.1", "relay");
          system.sh("weft restart");
          assertThat(system.service("MainPID")).isEqualTo(first);
          system.sh("systemctl restart weft");
          assertThat(system.service("MainPID")).isNotIn(first, "0");
        });
  }

  @Test
  @Order(5)
  void anUpgradeKeepsTheEditsAndLosesNothing() {
    start();
    String before = system.service("MainPID");
    String edited = system.sh("cat " + FILE);
    losesNothing("an upgrade", 2, () -> system.sh("dpkg --install /mnt/new/*.deb"));
    assertThat(system.sh("dpkg-query --show weft")).isEqualTo("weft\t1.1");
    assertThat(system.service("MainPID")).isNotIn(before, "0");
    assertThat(system.sh("cat " + FILE)).isEqualTo(edited);
  }

  @Test
  @Order(6)
  void aReleaseThatRefusesTheFileLeavesTheOldDaemonRunning() {
    start();
    String before = system.service("MainPID");
    configure(EDIT + "anounce = []");
    Output upgrade = system.run("dpkg --install /mnt/new/*.deb");
    assertThat(upgrade.ok()).isTrue();
    assertThat(upgrade.stderr()).contains("did you mean", "the old daemon keeps running");
    assertThat(status().get("pid").number()).isEqualTo(Double.parseDouble(before));
  }

  @Test
  @Order(7)
  void aDaemonThatCannotComeBackIsCleanedUpAfter() {
    start();
    configure("mode = [");
    system.sh("kill -KILL " + system.service("MainPID"));
    Wait.until("systemd to give up", () -> system.service("ActiveState").equals("failed"));
    awaitCleanNetwork();
    assertThat(system.journal()).contains("removed the routes of an earlier run");
  }

  @Test
  @Order(8)
  void theSandboxAllowsTunASweepToolAndAGroup() {
    stop();
    configure(
        EDIT
            + """
            mode = racarp
            racarp.prefixes = ["10.77.0.0/16"]
            control.group = plugdev
            sdr.sensors.roof.command = [sh, "-c", "touch /run/weft/swept; exec sleep 600"]
            """);
    system.sh("systemctl start weft");
    Wait.until("the TUN device", () -> relay.run("ip", "link", "show", "weft0").ok());
    Wait.until("the sweep tool", () -> system.run("test -e /run/weft/swept").ok());
    assertThat(system.sh("stat -c %G /run/weft/control.sock")).isEqualTo("plugdev");
    stop();
  }

  @Test
  @Order(9)
  void theWatchdogRestartsAFrozenDaemonAndSparesAHealthyOne() {
    stop();
    system.sh(
        "mkdir /run/systemd/system/weft.service.d; cd /run/systemd/system/weft.service.d;"
            + " printf '[Service]\\nWatchdogSec=4s\\n' >quick.conf; systemctl daemon-reload");
    start();
    lab.node("a").awaitReach("b");
    String frozen = system.service("MainPID");
    lab.node("a").ping("b").awaitSent(450).stop();
    assertThat(system.service("MainPID")).isEqualTo(frozen);

    system.sh("kill -STOP " + frozen);
    Figures.note(
        "from a freeze to a new daemon, with a 4 s watchdog",
        Wait.until(
            "a new daemon",
            () ->
                !system.service("MainPID").equals(frozen)
                    && system.service("ActiveState").equals("active")));
    assertThat(system.journal()).contains("Watchdog timeout");
    lab.node("a").awaitReach("b");
  }

  @Test
  @Order(10)
  void purgeSaysGoodbyeAndLeavesNothing() {
    start();
    long before = goodbyes();
    system.sh("echo secret >/etc/weft/key1; dpkg --purge weft");
    assertThat(goodbyes()).isEqualTo(before + 1);
    assertThat(network()).isEqualTo(cleanNetwork);
    assertThat(system.sh(INVENTORY).lines())
        .filteredOn(line -> !cleanSystem.contains(line))
        // The console's getty makes this some seconds after boot, maybe after the first inventory.
        .filteredOn(line -> !line.equals("/run/agetty.reload"))
        .isEmpty();
    assertThat(system.sh("systemctl list-units --all --no-legend 'weft*'")).isEmpty();
  }
}
