package weft.app.control;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.core.report.Refusal;
import weft.core.report.Request;

/**
 * Talks to a running daemon, one connection per call. Every failure is a {@link Refusal}, the
 * daemon's own or one that says why it could not be reached.
 */
public final class ControlClient {
  private static final int MAX_REPLY_BYTES = 1 << 30;
  private static final Duration FOREVER = Duration.ofDays(36_500);

  private final Path socket;
  private final Duration patience;

  public ControlClient(Path socket) {
    this(socket, Duration.ofSeconds(60));
  }

  /** A client that waits at most this long for an answer. */
  public ControlClient(Path socket, Duration patience) {
    this.socket = socket;
    this.patience = patience;
  }

  /** The answer as {@code --json} prints it: maps, lists, strings, numbers, booleans and nulls. */
  @SuppressWarnings("unchecked")
  public Map<String, @Nullable Object> call(Request request) {
    return exchange(request, "json").get("result") instanceof Map<?, ?> result
        ? (Map<String, @Nullable Object>) result
        : Map.of();
  }

  /** The answer as aligned text, with its last line end. */
  public String text(Request request) {
    return String.valueOf(exchange(request, "text").get("text"));
  }

  /** Hands over each event as it happens, until the listener returns false or the daemon ends. */
  public void events(Predicate<Map<String, @Nullable Object>> listener) {
    try (Lines lines = connect()) {
      ask(lines, Request.of("events"), "json");
      String line = lines.read(MAX_REPLY_BYTES, FOREVER);
      while (line != null && (line.isBlank() || listener.test(Json.parseObject(line)))) {
        line = lines.read(MAX_REPLY_BYTES, FOREVER);
      }
    } catch (IOException broken) {
      throw lost(broken);
    }
  }

  private Map<String, @Nullable Object> exchange(Request request, String format) {
    try (Lines lines = connect()) {
      return ask(lines, request, format);
    } catch (IOException broken) {
      throw lost(broken);
    }
  }

  private Map<String, @Nullable Object> ask(Lines lines, Request request, String format)
      throws IOException {
    lines.write(
        Map.of("command", request.command(), "arguments", request.arguments(), "format", format),
        patience);
    String line = lines.read(MAX_REPLY_BYTES, patience);
    if (line == null) {
      throw new IOException("it closed the connection");
    }
    Map<String, @Nullable Object> reply = Json.parseObject(line);
    if (reply.get("error") instanceof String error) {
      throw Integer.valueOf(2).equals(reply.get("exitCode"))
          ? Refusal.usage(error)
          : Refusal.failed(error);
    }
    return reply;
  }

  private Lines connect() {
    try {
      return new Lines(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
    } catch (IOException unreachable) {
      String cause = String.valueOf(unreachable.getMessage());
      throw Refusal.failed(
          cause.contains("Permission denied")
              ? "no permission to use " + socket + "; run this as root or in the socket's group"
              : "no daemon answers at "
                  + socket
                  + " ("
                  + cause
                  + "); start one with 'weft run', or name its socket with --socket");
    }
  }

  private Refusal lost(IOException broken) {
    String cause =
        broken instanceof SocketTimeoutException
            ? "no answer in " + patience.toSeconds() + " s"
            : String.valueOf(broken.getMessage());
    return Refusal.failed("lost the daemon at " + socket + " (" + cause + "); see its log");
  }
}
