package weft.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import weft.app.control.Json;

/**
 * Two daemons on the kernel's real Wi-Fi stack, joined by two 802.11s meshes.
 *
 * <pre>
 *   a  wlan0 --- channel 1, 40 MHz, dear --- wlan2  b, with 10.80.1.1
 *      wlan1 --- channel 11                --- wlan3
 * </pre>
 *
 * The guest is slow to boot, so the tests share it and run in order. None needs an earlier one.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class WifiTest {
  private static Guest guest;

  @BeforeAll
  static void boot(@TempDir Path scratch) throws IOException {
    guest = Guest.likeTheHost(scratch);
    guest.sh("ip netns add a; ip netns add b");
    join("a", 0, "one freq 2412 HT40+");
    join("a", 1, "two freq 2462 HT20");
    join("b", 2, "one freq 2412 HT40+");
    join("b", 3, "two freq 2462 HT20");
    in("a", "iw dev wlan0 interface add mon0 type monitor; ip link set mon0 up");
    in("b", "ip address add 10.80.1.1/24 dev lo");
    start("a", "interfaces { wlan0.cost-factor = 200, wlan1 {} }, pcap.monitors.wlan0 = mon0");
    start("b", "interfaces { wlan2.cost-factor = 200, wlan3 {} }, announce = \"10.80.1.0/24\"");
    until(
        "both links",
        () -> show("a", "neighbors").get("neighbors").where("state", "up").size() == 2);
  }

  private static void join(String node, int radio, String mesh) {
    guest.sh("iw phy phy%d set netns name %s".formatted(radio, node));
    in(
        node,
        """
        iw dev wlan%1$d set type mp
        ip link set wlan%1$d up; ip link set lo up
        ip address add 10.77.0.%2$d/32 dev wlan%1$d
        iw dev wlan%1$d mesh join %3$s mesh_fwding=0
        """
            .formatted(radio, radio / 2 + 1, mesh));
  }

  private static void start(String node, String settings) {
    guest.start(node, Guest.WEFT, "mode = ett, " + settings);
  }

  @AfterAll
  static void powerOff() {
    if (guest != null) {
      guest.close();
    }
  }

  @Test
  @Order(1)
  void routesOverTheCheaperRadio() {
    awaitTrafficOn("wlan1", "wlan3");
  }

  @Test
  @Order(2)
  void channelsAgreeWithIw() {
    for (String device : List.of("wlan0", "wlan1")) {
      String iw = in("a", "iw dev " + device + " info");
      Json radio = radio("a", device);
      assertThat(radio.get("centerMhz").number()).isEqualTo(figure(iw, "center1:"));
      assertThat(radio.get("widthMhz").number()).isEqualTo(figure(iw, "width:"));
      assertThat(radio.get("hardware").text()).isEqualTo("phy" + (int) figure(iw, "wiphy"));
    }
    assertThat(radio("a", "wlan0").get("channel").text()).isEqualTo("3/40");
  }

  @Test
  @Order(3)
  void theStationsRateAgreesWithIw() {
    // Rate control keeps adapting, so the two need only meet.
    until(
        "the rate that iw gives",
        () -> {
          Json link = show("a", "neighbors").get("neighbors").where("interface", "wlan1").get(0);
          double iwMbit = figure(in("a", "iw dev wlan1 station dump"), "tx bitrate:");
          return link.get("rateSource").textOr("").equals("nl80211")
              && Math.abs(link.get("rateBps").numberOr(0) / 1e6 / iwMbit - 1) < 0.001;
        });
  }

  @Test
  @Order(4)
  void theSurveyIsUnknownUntilAScanAndThenAgreesWithIw() {
    assertThat(radio("a", "wlan1").get("busy").present()).isFalse();
    until(
        "the survey that iw gives",
        () -> {
          String iw =
              in(
                  "a",
                  "iw dev wlan1 scan freq 2462 2437 passive > /dev/null; sleep 1.5; iw dev wlan1"
                      + " survey dump | grep -A3 2462");
          Json radio = radio("a", "wlan1");
          double busy = figure(iw, "busy time:") / figure(iw, "active time:");
          return Math.abs(radio.get("busy").numberOr(-1) - busy) < 0.001
              && radio.get("noiseDbm").numberOr(0) == figure(iw, "noise:");
        });
  }

  @Test
  @Order(5)
  void aScanCausesNoDump() {
    until("settled addresses", () -> in("a", "ip -6 address show tentative").isEmpty());
    String scan = "iw dev wlan1 scan freq 2462 passive > /dev/null";
    // The kernel does send its event, or there would be nothing to ignore.
    assertThat(
            in(
                "a",
                "ip monitor link > /run/events & until grep -q wlan1 /run/events; do "
                    + scan
                    + "; done; kill $!; cat /run/events"))
        .doesNotContain("mtu");
    double before = counter("kernel.dumps");
    in("a", scan + "; " + scan + "; " + scan);
    assertThat(counter("kernel.dumps")).isEqualTo(before);
  }

  private static double counter(String name) {
    return show("a", "counters").get("counters").where("name", name).get(0).get("value").number();
  }

  @Test
  @Order(6)
  void theDoctorNamesARadioThatRelaysByItself() {
    in("a", "iw dev wlan0 set mesh_param mesh_fwding=1");
    String findings =
        guest.sh("ip netns exec a " + Guest.WEFT + " doctor --socket /run/a.sock || true");
    in("a", "iw dev wlan0 set mesh_param mesh_fwding=0");

    assertThat(findings.lines().filter(line -> line.contains("(mesh-forwarding)")))
        .singleElement()
        .asString()
        .endsWith("iw dev wlan0 set mesh_param mesh_fwding=0");
  }

  @Test
  @Order(7)
  void aMonitorGivesBusyTimeThatRisesWithTraffic() {
    until("a quiet channel", () -> radio("a", "wlan0").get("busy").numberOr(1) < 0.1);
    // Broadcasts leave at 1 Mbit/s, so 25 a second of over 1400 bytes fill 29% of the time.
    String ping =
        in(
            "a",
            "ping -q -b -I wlan0 -i 0.04 -s 1400 -w 200 255.255.255.255 > /dev/null 2>&1 & echo"
                + " $!");
    until(
        "a busy channel", () -> Math.abs(radio("a", "wlan0").get("busy").numberOr(0) - 0.3) < 0.07);
    guest.sh("kill " + ping);
  }

  @Test
  @Order(8)
  void aRadarMovesTrafficToTheOtherRadioUntilItsOwnChangesChannel() {
    awaitTrafficOn("wlan1", "wlan3");
    guest.sh("echo 1 > /sys/kernel/debug/ieee80211/phy1/hwsim/dfs_simulate_radar");
    awaitTrafficOn("wlan0", "wlan2");
    assertThat(radio("a", "wlan1").get("primary").flag()).isTrue();
    // The kernel repeated the event for this radio, with the other's frequency.
    assertThat(radio("a", "wlan0").get("primary").flag()).isFalse();

    in("a", "iw dev wlan1 switch freq 2442 HT20 beacons 1");
    in("b", "iw dev wlan3 mesh leave; iw dev wlan3 mesh join two freq 2442 HT20 mesh_fwding=0");
    awaitTrafficOn("wlan1", "wlan3");
    assertThat(radio("a", "wlan1").get("channel").text()).isEqualTo("7");
  }

  @Test
  @Order(9)
  void aStationThatTheDriverDropsTakesItsLinkDown() {
    until(
        "the station's rate",
        () ->
            show("a", "neighbors").get("neighbors").where("rateSource", "nl80211").stream()
                .anyMatch(link -> link.get("interface").text().equals("wlan1")));
    // With b frozen, no hello brings the link back, and its last ones hold for many seconds.
    guest.sh("kill -STOP $(ip netns pids b)");
    in("a", "iw dev wlan1 station del 02:00:00:00:03:00");
    until(
        "the end of the link",
        () -> show("a", "neighbors").get("neighbors").where("interface", "wlan1").isEmpty());
    assertThat(show("a", "neighbors").get("neighbors").where("interface", "wlan0"))
        .singleElement()
        .satisfies(link -> assertThat(link.get("validMs").number()).isPositive());
  }

  private static void awaitTrafficOn(String near, String far) {
    until(
        "routes over " + near,
        () ->
            in("a", "ip route get 10.80.1.1 || true").contains("dev " + near)
                && in("b", "ip route get 10.77.0.1 || true").contains("dev " + far));
    String sent = "cat /sys/class/net/" + near + "/statistics/tx_bytes";
    until(
        "pings over " + near,
        () -> {
          long before = Long.parseLong(in("a", sent));
          return in("a", "ping -qc 10 -i 0.02 -s 1000 -W 2 10.80.1.1 || true")
                  .contains(" 0% packet loss")
              && Long.parseLong(in("a", sent)) - before > 10_000;
        });
  }

  private static void until(String what, BooleanSupplier condition) {
    try {
      guest.until(what, condition);
    } catch (ConditionTimeoutException late) {
      System.out.println(show("a", "neighbors") + "\n" + show("a", "spectrum"));
      throw late;
    }
  }

  private static String in(String node, String commands) {
    return guest.in(node, commands);
  }

  private static Json show(String node, String what) {
    return guest.show(node, what);
  }

  private static Json radio(String node, String device) {
    return show(node, "spectrum").get("radios").where("interface", device).get(0);
  }

  /** The number after a label in the output of iw. */
  private static double figure(String iw, String label) {
    Matcher found = Pattern.compile(label + "\\s+(-?[0-9.]+)").matcher(iw);
    assertThat(found.find()).as(label + " in " + iw).isTrue();
    return Double.parseDouble(found.group(1));
  }
}
