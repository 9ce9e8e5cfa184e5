package weft.status.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import weft.core.net.Prefix;

class ServerTest {
  private static final Answer LARGE = new Answer(200, Answer.TEXT, new byte[12 << 20]);

  private final List<Closeable> open = new ArrayList<>();
  private final List<String> asked = new CopyOnWriteArrayList<>();
  private final Answer shared = Answer.document("x".repeat(1 << 20));
  private InetSocketAddress address;

  private Server start(List<Prefix> allowed) throws IOException {
    Site echo =
        (path, query) -> {
          asked.add(path);
          if (path.equals("/shared")) {
            return shared.share();
          }
          return path.equals("/large") ? LARGE : Answer.of(Answer.TEXT, "<" + path + ">");
        };
    Server server = Server.start(new Listening("test", List.of(address), allowed), () -> echo);
    open.add(server);
    return server;
  }

  @BeforeEach
  void start() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      address = (InetSocketAddress) free.getLocalSocketAddress();
    }
    start(List.of());
  }

  @AfterEach
  void close() throws IOException {
    for (Closeable each : open) {
      each.close();
    }
  }

  private Socket send(String from, String request) throws IOException {
    Socket socket = new Socket();
    open.add(socket);
    socket.setReceiveBufferSize(64 << 10);
    socket.setSoTimeout(20_000);
    socket.bind(new InetSocketAddress(from, 0));
    socket.connect(address);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private Socket send(String request) throws IOException {
    return send("127.0.0.1", request);
  }

  /** All that comes until the server closes or resets the connection. */
  private static String reply(Socket socket) throws IOException {
    ByteArrayOutputStream received = new ByteArrayOutputStream();
    try {
      socket.getInputStream().transferTo(received);
    } catch (SocketException reset) {
      return received.toString(ISO_8859_1);
    }
    return received.toString(ISO_8859_1);
  }

  @Test
  void aBareRequestEndsAtALineEndAtTheEndOfInputOrInSilence() throws IOException {
    assertThat(reply(send("/links\n"))).isEqualTo("</links>");
    assertThat(reply(send("\r\n"))).isEqualTo("<>");
    assertThat(reply(send("/links"))).isEqualTo("</links>");
    for (String request : List.of("", "/hna", "/hna\n")) {
      Socket ended = send(request);
      ended.shutdownOutput();
      assertThat(reply(ended)).isEqualTo("<" + request.strip() + ">");
    }
  }

  @Test
  void httpIsAnsweredOnceAndHeadHasNoBody() throws IOException {
    assertThat(reply(send("GET /a%20b?c HTTP/1.1\r\nHost: x\r\n\r\nGET /more HTTP/1.1\r\n\r\n")))
        .startsWith("HTTP/1.1 200 OK\r\n")
        .endsWith("\r\n\r\n</a b>");
    assertThat(reply(send("HEAD /a HTTP/1.0\n\n"))).contains("Length: 4").endsWith("\r\n\r\n");
    assertThat(asked).containsExactly("/a b", "/a");
  }

  @Test
  void aLargeAnswerIsPackedForThoseWhoAsk() throws IOException {
    String reply = reply(send("GET /large HTTP/1.1\r\nAccept-Encoding: br, gzip\r\n\r\n"));
    byte[] packed = reply.split("\r\n\r\n", 2)[1].getBytes(ISO_8859_1);
    assertThat(new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes())
        .hasSize(12 << 20);
  }

  @Test
  void everyKindOfClientGivesItsShareOfAnAnswerBack() throws IOException {
    assertThat(reply(send("/shared\n"))).hasSize(shared.body().readableBytes());
    for (String request :
        List.of(
            "GET /shared HTTP/1.1",
            "HEAD /shared HTTP/1.1",
            "GET /shared HTTP/1.1\r\nAccept-Encoding: gzip")) {
      assertThat(reply(send(request + "\r\n\r\n"))).startsWith("HTTP/1.1 200");
    }
    try (Socket leaving = send("/shared\n")) {
      assertThat(leaving.getInputStream().read()).isEqualTo('"');
    }
    await().atMost(Duration.ofMinutes(1)).until(() -> shared.body().refCnt() == 1);
  }

  @Test
  void badRequestsNeverReachTheSite() throws IOException {
    for (String method : List.of("POST", "PUT", "DELETE", "PATCH", "CONNECT")) {
      assertThat(reply(send(method + " / HTTP/1.1\r\n\r\n"))).startsWith("HTTP/1.1 405");
    }
    assertThat(reply(send("GET /%zz HTTP/1.1\r\n\r\n"))).startsWith("HTTP/1.1 400");
    assertThat(reply(send("GET / HTTP/1.1\r\nA: " + "a".repeat(9000)))).startsWith("HTTP/1.1 431");
    assertThat(reply(send("/" + "a".repeat(3000)))).isEmpty();
    assertThat(asked).isEmpty();
  }

  @Test
  void aCrowdDisplacesOnlyItselfAndTheSilentAndSlowAreDropped() throws IOException {
    Socket patient = send("127.0.0.2", "GET /patient HTTP/1.1\r\n");
    List<Socket> crowd = new ArrayList<>();
    for (int i = 0; i < Clients.MAX + 10; i++) {
      crowd.add(send(i % 2 == 0 ? "GET / HTTP/1.1\r\n" : ""));
    }
    assertThat(reply(crowd.get(0))).isEmpty();
    patient.getOutputStream().write("\r\n".getBytes(UTF_8));
    assertThat(reply(patient)).endsWith("</patient>");
    assertThat(reply(send("/new\n"))).isEqualTo("</new>");
    for (Socket silent : crowd) {
      assertThat(reply(silent)).isEmpty();
    }
  }

  @Test
  void unreadAnswersAreBounded() throws IOException {
    Socket stalled = send("/large\n");
    assertThat(stalled.getInputStream().read()).isZero();
    assertThat(reply(send("/large\n")).length()).isEqualTo(12 << 20);
    assertThat(reply(stalled).length()).isLessThan((12 << 20) - 1);
  }

  @Test
  void aTakenPortIsNamedAndIsFreeAgainAfterClosing() throws IOException {
    assertThatThrownBy(() -> start(List.of())).hasMessageContaining("change test.listen");
    close();
    start(List.of(Prefix.parse("127.0.0.2")));
    assertThat(reply(send("127.0.0.2", "/a\n"))).isEqualTo("</a>");
    assertThat(reply(send("127.0.0.3", ""))).isEmpty();
    assertThat(reply(send("127.0.0.3", "/b\n"))).isEmpty();
  }
}
