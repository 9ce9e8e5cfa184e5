package weft.app.plugin;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import weft.app.control.ControlClient;
import weft.app.control.DefaultPaths;
import weft.app.control.Json;
import weft.core.report.Request;

/** The {@code --socket} option: a picocli mixin for every command that talks to a daemon. */
public final class SocketOption {
  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description =
          "The daemon's control socket. Default: $WEFT_SOCKET, else that of this network"
              + " namespace.")
  private @Nullable Path socket;

  public ControlClient client() {
    return new ControlClient(socket == null ? DefaultPaths.socketHere() : socket);
  }

  /** With this socket for a default, such as the one that a configuration names. */
  public ControlClient clientOr(Path usual) {
    return new ControlClient(socket == null ? usual : socket);
  }

  /** Sends a request and prints the answer, as JSON or as aligned text. */
  public void print(Request request, boolean json) {
    if (json) {
      System.out.println(Json.pretty(client().call(request)));
    } else {
      System.out.print(client().text(request));
    }
  }
}
