package weft.it.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.core.report.Request;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;

/** The relay's machine misbehaves in some way, and the relay routes on. */
@Alongside
class HostTroubleTest {
  @RegisterExtension static final Labs LABS = new Labs();
  private static Lab lab;
  private static LabNode relay;
  private static int prefixes;

  @BeforeAll
  static void startTheOthers() {
    lab = LABS.build(Topology.empty().chain(1, "a", "relay", "b"));
    relay = lab.node("relay");
    lab.node("a").launch();
    lab.node("b").start();
  }

  @BeforeEach
  void clearLog() {
    Disk.write(relay.logFile(), "");
  }

  @AfterEach
  void stopRelay() {
    relay.configure("");
    if (relay.running()) {
      assertThat(relay.stop().exitCode()).isZero();
    }
  }

  private static void start(String... wrapper) {
    relay.launch(wrapper).awaitReady();
    lab.awaitConnected();
  }

  /** Starts the relay after some commands, in a mount namespace of its own. */
  private static void startAfter(String commands) {
    start("unshare", "--mount", "sh", "-ec", commands + "\nexec \"$@\"", "sh");
  }

  /** Only a live protocol loop passes a new prefix on. */
  private static void assertNewsTravels() {
    String network = "10.80." + ++prefixes + ".";
    lab.node("b").configure("announce = [\"" + network + "0/24\"]").ask(Request.of("reload"));
    lab.node("a").awaitNextHop(network + 1, "relay");
  }

  private static List<String> warnings() {
    return relay.show("status").get("warnings").list().stream()
        .map(row -> row.get("text").text())
        .toList();
  }

  private static long requestsTaken() {
    Json counters = relay.show("counters").get("counters");
    return (long) counters.where("name", "control.requests").get(0).get("value").number();
  }

  @Test
  void aWallClockThatJumpsChangesNothing() {
    Path library =
        Disk.list(Path.of("/usr/lib")).stream()
            .map(folder -> folder.resolve("faketime/libfaketimeMT.so.1"))
            .filter(Files::exists)
            .findFirst()
            .orElse(null);
    Path offset = Disk.write(relay.folder().resolve("clock"), "+0\n");
    Needs.that(library != null, "libfaketime is missing; install the package libfaketime");
    relay.configure("measure = [rtt]");
    start(
        "env",
        "LD_PRELOAD=" + library,
        "FAKETIME_TIMESTAMP_FILE=" + offset,
        "FAKETIME_CACHE_DURATION=1",
        "FAKETIME_DONT_FAKE_MONOTONIC=1",
        "FAKETIME_FORCE_MONOTONIC_FIX=0",
        "NO_FAKE_STAT=1");
    PingStream stream = lab.node("a").ping("b").awaitReplies(20);
    for (int years : List.of(10, -10)) {
      Disk.write(offset, "%+dy\n".formatted(years));
      Wait.until(
          "the daemon's clock to jump",
          () -> {
            relay.ask(Request.of("reload"));
            String last = relay.log().lines().reduce("", (earlier, line) -> line);
            return Math.abs(Integer.parseInt(last.substring(0, 4)) - Year.now().getValue() - years)
                <= 1;
          });
      assertNewsTravels();
      stream.awaitReplies(50);
    }
    assertThat(stream.stop().lost()).isZero();
    for (Json neighbor : relay.show("neighbors").get("neighbors").list()) {
      assertThat(neighbor.get("rttMs").number()).isBetween(0.0, 1000.0);
    }
  }

  @Test
  void clientsThatNeverReadDelayNothing() throws IOException {
    start();
    PingStream stream = lab.node("a").ping("b").awaitReplies(20);
    List<SocketChannel> clients = new ArrayList<>();
    try {
      for (String command : List.of("show status", "show topology", "show routes", "events")) {
        SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(relay.socket()));
        clients.add(client);
        client.configureBlocking(false);
        byte[] requests = ("{\"command\": \"" + command + "\"}\n").repeat(5000).getBytes(UTF_8);
        client.write(ByteBuffer.wrap(requests));
      }
      // The daemon has stopped taking their requests once only the question itself is counted.
      Wait.until("their sockets to fill", () -> -requestsTaken() + requestsTaken() == 1);
      assertThat(requestsTaken()).isBetween(100L, 14_000L);
      assertNewsTravels();
      assertThat(relay.sh("weft show neighbors")).contains("10.77.0.1", "10.77.0.3");
      assertThat(stream.awaitReplies(50).stop().lost()).isZero();
    } finally {
      for (SocketChannel client : clients) {
        client.close();
      }
    }
  }

  @Test
  void aLogThatNobodyReadsDelaysNothing() {
    Path pipe = relay.folder().resolve("pipe");
    startAfter(
        "mkfifo %1$s; exec 3<>%1$s 2>&3; dd if=/dev/zero of=%1$s oflag=nonblock 2>/dev/null || true"
            .formatted(pipe));
    assertNewsTravels();
  }

  @Test
  void aFullDiskCostsAWarningAndNoTemporaryFolderIsNeeded() {
    startAfter(
        """
        mkdir -p %1$s; mount -t tmpfs -o size=4k full %1$s
        cat /dev/zero > %1$s/filler 2>/dev/null || true
        mkdir -p %2$s; mount -t tmpfs -o ro,noexec none %2$s
        export HOME=%2$s XDG_CACHE_HOME=%2$s WEFT_JAVA_OPTS="-Djava.io.tmpdir=%2$s -Duser.home=%2$s"
        """
            .formatted(relay.stateDir(), relay.folder().resolve("tmp")));
    assertNewsTravels();
    assertThat(warnings()).isNotEmpty().allMatch(text -> text.contains("no space left on device"));
    assertThat(relay.log()).containsOnlyOnce("router.state");
    assertThat(relay.show("status").get("transport").text()).isEqualTo("epoll");
  }

  @Test
  void aDamagedStateFileCostsAWarning() {
    Disk.write(relay.stateDir().resolve("router.state"), "weft-state 1\nsequence.mess\0\0\0\0");
    Disk.write(relay.stateDir().resolve("sysctls.state"), "weft-state 9\n");
    start();
    assertNewsTravels();
    assertThat(warnings())
        .satisfiesExactly(
            text -> assertThat(text).contains("router.state", "damaged"),
            text -> assertThat(text).contains("sysctls.state", "a newer Weft"));
  }

  @Test
  void withoutNettysNativeLibraryTheLoopRunsOnPoll() {
    start("env", "WEFT_JAVA_OPTS=-Dio.netty.transport.noNative=true");
    assertThat(relay.show("status").get("transport").text()).isEqualTo("poll");
    assertNewsTravels();
  }

  @Test
  void aPortThatAnotherProgramHoldsIsTakenOverWhenItIsFree() throws IOException {
    try (DatagramSocket other = relay.namespace().call(() -> new DatagramSocket(698))) {
      relay.start();
      assertThat(warnings()).singleElement().asString().contains("port 698 on ch1", "olsrd");
    }
    lab.awaitConnected();
  }
}
