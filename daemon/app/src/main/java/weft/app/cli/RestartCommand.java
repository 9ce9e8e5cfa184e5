package weft.app.cli;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import weft.app.control.ControlClient;
import weft.app.plugin.SocketOption;
import weft.core.report.Printable;
import weft.core.report.Refusal;
import weft.core.report.Request;

@Command(
    name = "restart",
    description = "Replace the daemon by the installed release, while packets keep flowing.")
final class RestartCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final int POLL_MILLIS = 50;

  @Mixin private SocketOption socket = new SocketOption();

  @Override
  public Integer call() throws InterruptedException {
    ControlClient client = socket.client();
    Object before = client.call(Request.of("restart")).get("started");
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (deadline - System.nanoTime() > 0) {
      Thread.sleep(POLL_MILLIS);
      Map<String, @Nullable Object> status = status(client);
      if (!status.isEmpty() && !Objects.equals(status.get("started"), before)) {
        System.out.println(Printable.of("restarted as weft " + status.get("version")));
        return 0;
      }
    }
    throw Refusal.failed(
        "the new daemon has not answered in " + PATIENCE.toSeconds() + " s; see its log");
  }

  private static Map<String, @Nullable Object> status(ControlClient client) {
    try {
      return client.call(Request.of("show status"));
    } catch (Refusal notYet) {
      return Map.of();
    }
  }
}
