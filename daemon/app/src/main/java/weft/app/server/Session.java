package weft.app.server;

import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.app.control.Json;
import weft.app.control.Lines;
import weft.app.log.Event;
import weft.app.log.Journal;
import weft.app.log.Subscription;
import weft.app.plugin.DaemonAccess;
import weft.core.report.Printable;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.SettingsException;

/** One client, served on its own thread: a line of JSON in, a line of JSON out. */
final class Session {
  static final int MAX_REQUEST_BYTES = 16 * 1024;
  private static final Duration READ_PATIENCE = Duration.ofMinutes(10);
  private static final Duration WRITE_PATIENCE = Duration.ofSeconds(30);
  private static final Duration STREAM_CHECK = Duration.ofMillis(250);
  private static final String EXAMPLE = "send one line like {\"command\": \"show status\"}";

  private final Lines lines;
  private final Sessions sessions;
  private final DaemonAccess daemon;
  private final Journal journal;
  private final Thread thread = new Thread(this::serve, "control client");
  private volatile Phase phase = Phase.READING;
  private volatile boolean finishing;
  private volatile long idleSince = System.nanoTime();
  private volatile long unreadBytes;

  private enum Phase {
    READING,
    ANSWERING,
    WRITING,
    STREAMING
  }

  private record Call(Request request, boolean asText) {}

  /**
   * It is written twice: to nowhere, which gives its size and any failure, and then to the client.
   * Held whole, a large one would bring on a garbage collection that stops the protocol loop.
   */
  private record Reply(Map<String, Object> json, long bytes) {
    static Reply of(Map<String, Object> json) {
      return new Reply(json, Json.size(json));
    }
  }

  Session(Lines lines, Sessions sessions, DaemonAccess daemon, Journal journal) {
    this.lines = lines;
    this.sessions = sessions;
    this.daemon = daemon;
    this.journal = journal;
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  boolean waitingForClient() {
    return phase == Phase.READING || phase == Phase.WRITING;
  }

  boolean streaming() {
    return phase == Phase.STREAMING;
  }

  boolean owesReply() {
    return phase != Phase.READING;
  }

  long idleSince() {
    return idleSince;
  }

  long unreadBytes() {
    return unreadBytes;
  }

  void drop() {
    finishing = true;
    lines.abandon();
  }

  /** Ends the session once it owes nothing more. */
  void finish() {
    finishing = true;
    if (phase == Phase.READING) {
      lines.abandon();
    }
  }

  /** Serves the client to its end, on the calling thread. */
  void serve() {
    try (lines) {
      try {
        String line = lines.read(MAX_REQUEST_BYTES, READ_PATIENCE);
        while (line != null && (line.isBlank() || answer(line))) {
          phase = Phase.READING;
          line = finishing ? null : lines.read(MAX_REQUEST_BYTES, READ_PATIENCE);
        }
      } catch (ProtocolException tooLong) {
        write(failure(tooLong.getMessage() + "; " + EXAMPLE, 2));
      }
    } catch (IOException | InterruptedException gone) {
      journal.count("control.clients.lost");
    } finally {
      sessions.closed(this);
    }
  }

  /** Whether the client may send another request. */
  private boolean answer(String line) throws IOException, InterruptedException {
    phase = Phase.ANSWERING;
    journal.count("control.requests");
    Reply reply;
    try {
      Call call = parse(line);
      if (call.request().command().equals("events")) {
        stream();
        return false;
      }
      reply = sessions.inTurn(() -> success(daemon.command(call.request()), call.asText()));
    } catch (Refusal refusal) {
      reply = failure(refusal.getMessage(), refusal.exitCode());
    } catch (SettingsException wrong) {
      reply = failure(wrong.getMessage(), 2);
    } catch (RuntimeException fault) {
      journal.fault(fault);
      reply = failure("the daemon failed with " + fault + "; its log says where", 1);
    }
    write(reply);
    return true;
  }

  private void write(Reply reply) throws IOException {
    idleSince = System.nanoTime();
    unreadBytes = reply.bytes();
    phase = Phase.WRITING;
    lines.write(reply.json(), WRITE_PATIENCE);
    unreadBytes = 0;
  }

  private void stream() throws IOException, InterruptedException {
    phase = Phase.STREAMING;
    if (!sessions.streamsFit()) {
      throw Refusal.failed(
          Sessions.MAX_STREAMS + " clients follow the events already; end one of them");
    }
    try (Subscription events = daemon.subscribe()) {
      lines.write(Map.of("ok", true), WRITE_PATIENCE);
      while (true) {
        Optional<Event> event = events.next(finishing ? Duration.ZERO : STREAM_CHECK);
        if (event.isPresent()) {
          lines.write(event.get().toJson(), READ_PATIENCE);
        } else if (finishing) {
          return;
        } else {
          lines.checkOpen();
        }
      }
    }
  }

  private static Call parse(String line) {
    Map<String, @Nullable Object> json;
    try {
      json = Json.parseObject(line);
    } catch (IOException | StackOverflowError malformed) {
      throw Refusal.usage("the request is not a JSON object; " + EXAMPLE);
    }
    if (!(json.get("command") instanceof String command)) {
      throw Refusal.usage("the request has no command; " + EXAMPLE);
    }
    Object format = json.getOrDefault("format", "json");
    if (!"json".equals(format) && !"text".equals(format)) {
      throw Refusal.usage("the format is unknown; ask for \"json\" or \"text\"");
    }
    if (!(json.getOrDefault("arguments", Map.of()) instanceof Map<?, ?> given)) {
      throw Refusal.usage("the arguments are not an object; write {\"name\": \"value\"}");
    }
    Map<String, String> arguments = new TreeMap<>();
    given.forEach(
        (name, value) -> {
          if (!(value instanceof String || value instanceof Number || value instanceof Boolean)) {
            throw Refusal.usage(name + ": write a string, a number, true or false");
          }
          arguments.put(name.toString(), value.toString());
        });
    return new Call(new Request(command, arguments), "text".equals(format));
  }

  private static Reply success(Report report, boolean asText) {
    Map<String, Object> reply = new LinkedHashMap<>();
    reply.put("ok", true);
    reply.put(asText ? "text" : "result", asText ? report.toText() : report.toJsonView());
    return Reply.of(reply);
  }

  private static Reply failure(@Nullable String causeAndCure, int exitCode) {
    Map<String, Object> reply = new LinkedHashMap<>();
    reply.put("ok", false);
    reply.put("error", Printable.of(String.valueOf(causeAndCure)));
    reply.put("exitCode", exitCode);
    return Reply.of(reply);
  }
}
