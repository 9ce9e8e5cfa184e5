package weft.it.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.it.support.Needs;
import weft.lab.system.Job;

/**
 * The ARM packages on Debian's own ARM kernels, under QEMU. This takes minutes for each system, so
 * it runs only with {@code -Darm=all}, or with a choice such as {@code -Darm=trixie-armhf}.
 *
 * <pre>
 *   a --- channel 1 --- b --- channel 36 --- c
 * </pre>
 */
@EnabledIfSystemProperty(named = "arm", matches = ".+")
@Timeout(value = 1, unit = TimeUnit.HOURS)
class ArmTest {
  private static final Duration PATIENCE = Duration.ofMinutes(30);

  /** An emulated processor answers probes late, but their code should run. */
  private static final String SHARED = "healing { probe-interval = 1s, timeout = 30s }";

  private static final Map<String, List<Integer>> CHANNELS =
      Map.of("a", List.of(1), "b", List.of(1, 36), "c", List.of(36));

  @TempDir static Path scratch;

  @BeforeAll
  static void makePackages() {
    Needs.program("qemu-system-aarch64", "qemu-system-arm");
    Needs.program("qemu-aarch64", "qemu-user");
    run(Needs.checkout() + "/packaging/make-dist", "0.0.1", scratch.toString(), "arm64", "armhf");
  }

  @ParameterizedTest
  @CsvSource({"bookworm, arm64", "trixie, armhf", "bookworm, armhf", "trixie, arm64"})
  void thePackageInstallsRoutesAndDecodes(String suite, String architecture) throws IOException {
    try (Guest guest = boot(system(suite, architecture), architecture)) {
      assertThat(guest.sh("dpkg --install /weft_*.deb 2>&1"))
          .doesNotContain("no class-data archive");
      System.out.println(guest.sh("cat /etc/debian_version; uname -mr; java -version"));
      guest.sh("for n in a b c; do ip netns add $n; ip -n $n link set lo up; done");
      guest.sh("ip link add ch1 netns a type veth peer name ch1 netns b");
      guest.sh("ip link add ch36 netns b type veth peer name ch36 netns c");
      for (String node : List.of("a", "b", "c")) {
        for (int channel : CHANNELS.get(node)) {
          guest.in(
              node,
              "ip address add 10.77.0.%d dev ch%d; ip link set ch%2$d up"
                  .formatted(node.charAt(0) - 'a' + 1, channel));
        }
        guest.start(node, "weft", settings(node, "libra"));
      }

      guest.awaitDaemons("a", "b", "c");
      guest.awaitReach("a", "10.77.0.3");
      guest.until(
          "the relay's own table",
          () ->
              guest.in("b", "ip route get 10.77.0.3 from 10.77.0.1 iif ch1").contains("table 87"));
      guest.until(
          "nftables counting",
          () ->
              guest
                  .in("b", "nft list table inet weft")
                  .matches("(?s).*10.77.0.3 [^,]*packets [1-9].*"));
      guest.in("a", "ip route del 10.77.0.3");
      guest.awaitReach("a", "10.77.0.3");

      // Of the modes, only this one shares next hops between routes.
      CHANNELS.keySet().forEach(node -> guest.reload(node, settings(node, "samer")));
      guest.until(
          "a nexthop group", () -> guest.in("b", "ip route show 10.77.0.3").contains("nhid"));
      assertThat(guest.in("b", "ip nexthop show protocol 87")).contains("resilient");
      guest.awaitReach("a", "10.77.0.3");

      guest.in("b", "tcpdump -Z root -i ch1 -c 2 -w /run/hellos.pcap udp port 698");
      String year = guest.sh("date -u +%Y");
      assertThat(guest.sh("weft decode /run/hellos.pcap --json"))
          .contains("\"port\":698", "\"time\":\"" + year);
      assertThat(guest.in("b", "weft decode ch1 --count 1")).contains("10.77.0.");

      System.out.println(guest.sh("grep VmRSS /proc/$(ip netns pids b | head -n 1)/status"));
      guest.sh("for n in a b c; do kill $(ip netns pids $n); done");
      guest.until(
          "the daemons' end",
          () -> guest.sh("for n in a b c; do ip netns pids $n; done").isEmpty());
      assertThat(guest.in("b", "ip route show table all proto 87; ip nexthop; nft list ruleset"))
          .isEmpty();
      assertThat(guest.sh("cat /run/?.log"))
          .doesNotContain("one event failed", "kernel refused", "a fault in");
    }
  }

  /** Debian has no kernel with such pages, so QEMU's user mode stands in for one. */
  @ParameterizedTest
  @CsvSource({"bookworm", "trixie"})
  void theDaemonsJvmStartsOnPagesOf64Kib(String suite) {
    Path root = system(suite, "arm64").resolve("root");
    String script =
        """
        jdk=$(echo "$1"/usr/lib/jvm/java-??-openjdk-arm64) && mkdir -p "$2/bin"
        printf '#!/bin/sh\\nexec qemu-aarch64 -p 65536 -L %s %s "$@"\\n' "$1" "$jdk/bin/java" >"$2/bin/java"
        chmod +x "$2/bin/java" && JAVA_HOME=$2 "$3/packaging/target/weft/bin/weft" run --help
        """;
    assertThat(
            run(
                "sh",
                "-ec",
                script,
                "sh",
                root.toString(),
                scratch + "/" + suite,
                Needs.checkout().toString()))
        .contains("--config");
  }

  private static Path system(String suite, String architecture) {
    String chosen = System.getProperty("arm");
    assumeTrue(chosen.equals("all") || chosen.contains(suite + "-" + architecture), "not chosen");
    String script = Needs.checkout() + "/integration-tests/src/test/sh/arm-system";
    return Path.of(
        run(script, suite, architecture, scratch + "/weft_0.0.1_" + architecture + ".deb").strip());
  }

  private static Guest boot(Path system, String architecture) throws IOException {
    Path console = scratch.resolve(system.getFileName() + ".console");
    String machine =
        architecture.equals("arm64")
            ? "qemu-system-aarch64 -cpu cortex-a53"
            : "qemu-system-arm -cpu cortex-a7";
    List<String> words = new ArrayList<>(List.of((machine + " -M virt -m 768").split(" ")));
    // The guest's clock follows its instructions, so a busy host cannot make it miss a deadline.
    words.addAll(List.of("-icount", "shift=0"));
    words.addAll(List.of("-kernel", system + "/vmlinuz", "-initrd", system + "/initrd"));
    words.addAll(List.of("-append", "console=ttyAMA0 quiet panic=-1 cryptomgr.notests"));
    words.addAll(
        List.of("-drive", "if=none,id=root,format=raw,snapshot=on,file=" + system + "/root.ext4"));
    words.addAll(List.of("-serial", "file:" + console, "-chardev", "stdio,id=shell"));
    for (String device :
        List.of(
            "virtio-blk-device,drive=root", "virtio-serial-device", "virtconsole,chardev=shell")) {
      words.addAll(List.of("-device", device));
    }
    return new Guest(words, console, PATIENCE);
  }

  private static String settings(String node, String mode) {
    StringBuilder text = new StringBuilder(SHARED + ", mode = " + mode);
    for (int channel : CHANNELS.get(node)) {
      text.append(", interfaces.ch%1$d { channel = %1$d, rate = 54M }".formatted(channel));
    }
    return text.toString();
  }

  private static String run(String... command) {
    return Job.run(List.of(command), Map.of(), PATIENCE).checked();
  }
}
