package weft.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import weft.app.control.ControlClient;
import weft.app.control.Json;
import weft.app.log.Journal;
import weft.app.log.Subscription;
import weft.app.metrics.Figures;
import weft.app.plugin.DaemonAccess;
import weft.core.report.Notice;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.report.Row;

@Timeout(120)
class ControlServerTest implements DaemonAccess {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Journal journal = new Journal();
  private final List<SocketChannel> connections = new ArrayList<>();
  @TempDir Path folder;
  private Path socket;
  private ControlServer server;
  private ControlClient client;

  @Override
  public Report command(Request request) {
    Report report = new Report();
    switch (request.command()) {
      case "echo" -> request.arguments().forEach(report.facts()::put);
      case "large" -> report.facts().put("filler", "x".repeat(4 << 20));
      case "late-bug" ->
          report.table(
              "rows", () -> Stream.of(1, 0).map(n -> new Row().put("n", "x".repeat(100_000 / n))));
      case "bug" -> throw new IllegalStateException("two\nlines");
      default -> throw Refusal.usage("no such command");
    }
    return report;
  }

  @Override
  public Subscription subscribe() {
    return journal.subscribe();
  }

  @Override
  public Figures figures() {
    return new Figures(Map.of(), Map.of());
  }

  @BeforeEach
  void start() throws IOException {
    socket = folder.resolve("run/control.sock");
    server = serve(socket);
    client = new ControlClient(socket);
  }

  @AfterEach
  void stop() throws IOException {
    for (SocketChannel connection : connections) {
      connection.close();
    }
    server.close();
  }

  private ControlServer serve(Path path) throws IOException {
    return new ControlServer(path, Optional.empty(), this, journal);
  }

  private BufferedReader send(String text) throws IOException {
    SocketChannel connection = SocketChannel.open(UnixDomainSocketAddress.of(socket));
    connections.add(connection);
    connection.write(ByteBuffer.wrap(text.getBytes(UTF_8)));
    return new BufferedReader(Channels.newReader(connection, UTF_8));
  }

  private long dropped() {
    return journal.counters().getOrDefault("control.clients.dropped", 0L);
  }

  @Test
  void anAnswerComesAsJsonOrAsText() {
    Request request = Request.of("echo").with("name", "Zürich \"roof\"");
    assertThat(client.call(request)).isEqualTo(Map.of("name", "Zürich \"roof\""));
    assertThat(client.text(request)).isEqualTo("name  Zürich \"roof\"\n");
  }

  @Test
  void aRefusalKeepsItsExitCodeAndABugBecomesOneLine() {
    assertThatThrownBy(() -> client.call(Request.of("fly")))
        .isInstanceOfSatisfying(Refusal.class, r -> assertThat(r.exitCode()).isEqualTo(2))
        .hasMessage("no such command");
    assertThatThrownBy(() -> client.call(Request.of("bug")))
        .isInstanceOfSatisfying(Refusal.class, r -> assertThat(r.exitCode()).isEqualTo(1))
        .hasMessageNotContaining("\n");
  }

  @Test
  void badRequestsAreAnsweredInOrderAndTheConnectionStaysUsable() throws IOException {
    List<String> bad =
        List.of(
            "show status",
            "null",
            "[1]",
            "[".repeat(5000),
            "{}",
            "{\"command\": \"echo\", \"format\": \"xml\"}",
            "{\"command\": \"echo\", \"arguments\": []}",
            "{\"command\": \"echo\", \"arguments\": {\"a\": null}}");
    BufferedReader replies =
        send(
            String.join("\r\n", bad) + "\n\n{\"command\":\"echo\",\"arguments\":{\"busy\":0.5}}\n");
    for (String request : bad) {
      assertThat(replies.readLine()).as(request).startsWith("{\"ok\":false").endsWith(":2}");
    }
    assertThat(replies.readLine()).isEqualTo("{\"ok\":true,\"result\":{\"busy\":\"0.5\"}}");
  }

  @Test
  void anOverlongRequestIsRefusedBeforeItEnds() throws IOException {
    assertThat(send("x".repeat(Session.MAX_REQUEST_BYTES + 1)).readLine()).contains("longer than");
  }

  @Test
  void idleClientsMakeWayForANewOne() throws IOException {
    BufferedReader oldest = send("");
    for (int i = 1; i < Sessions.MAX_CLIENTS; i++) {
      send("");
    }
    assertThat(client.call(Request.of("echo"))).isEmpty();
    assertThat(oldest.readLine()).isNull();
  }

  @Test
  void aFailureAmidALargeTableIsStillOneWholeReply() throws IOException {
    assertThat(Json.parseObject(send("{\"command\": \"late-bug\"}\n").readLine()))
        .containsEntry("ok", false)
        .containsEntry("exitCode", 1);
  }

  @Test
  void clientsThatNeverReadCannotFillTheHeap() throws IOException {
    for (int i = 0; i < 12; i++) {
      send("{\"command\": \"large\"}\n");
    }
    await().atMost(PATIENCE).until(() -> dropped() >= 6);
    assertThat(client.call(Request.of("large")).get("filler")).asString().hasSize(4 << 20);
  }

  @Test
  void aStreamCarriesEventsAlsoAfterTheClientHasFinishedSending() throws IOException {
    BufferedReader stream = send("{\"command\": \"events\"}");
    connections.get(0).shutdownOutput();
    assertThat(stream.readLine()).isEqualTo("{\"ok\":true}");
    journal.publish(new Notice(Notice.Level.DETAIL, "link-down", "10.77.0.2 is gone"));
    assertThat(Json.parseObject(stream.readLine()))
        .containsEntry("level", "detail")
        .containsEntry("kind", "link-down")
        .containsEntry("text", "10.77.0.2 is gone");
    server.close();
    assertThat(stream.lines().filter(line -> !line.isBlank())).isEmpty();
  }

  @Test
  void streamsAreLimitedAndAClosedOneFreesItsPlace() throws IOException {
    String events = "{\"command\": \"events\"}\n";
    for (int i = 0; i < Sessions.MAX_STREAMS; i++) {
      assertThat(send(events).readLine()).isEqualTo("{\"ok\":true}");
    }
    assertThat(send(events).readLine()).contains("follow the events already");
    connections.get(0).close();
    await().atMost(PATIENCE).until(() -> send(events).readLine().equals("{\"ok\":true}"));
  }

  @Test
  void theSocketIsClosedToOthersAndGoesWithTheDaemon() throws IOException {
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(socket)))
        .isEqualTo("rw-rw----");
    server.close();
    assertThat(socket).doesNotExist();
    assertThatThrownBy(() -> client.call(Request.of("echo")))
        .hasMessageContaining("no daemon answers at " + socket);
  }

  @Test
  void aDeadDaemonsSocketIsReplacedAndNothingElseIs() throws IOException {
    Path stale = folder.resolve("stale.sock");
    ServerSocketChannel.open(StandardProtocolFamily.UNIX)
        .bind(UnixDomainSocketAddress.of(stale))
        .close();
    try (ControlServer successor = serve(stale)) {
      assertThat(new ControlClient(stale).call(Request.of("echo"))).isEmpty();
    }
    assertThatThrownBy(() -> serve(socket)).hasMessageContaining("another daemon listens there");
    Path precious = Files.writeString(folder.resolve("notes"), "mine");
    assertThatThrownBy(() -> serve(precious)).hasMessageContaining("not a socket");
    assertThat(precious).hasContent("mine");
  }
}
