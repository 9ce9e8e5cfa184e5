package weft.app.cli;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import weft.app.control.Json;
import weft.app.plugin.SocketOption;
import weft.core.report.Printable;

@Command(name = "events", description = "Print changes as they happen, until the daemon ends.")
final class EventsCommand implements Runnable {
  @Option(names = "--json", description = "Print one JSON object per line.")
  private boolean json;

  @Mixin private SocketOption socket = new SocketOption();

  @Override
  public void run() {
    socket
        .client()
        .events(
            event -> {
              System.out.println(json ? Json.line(event) : text(event));
              return !System.out.checkError();
            });
  }

  private static String text(Map<String, @Nullable Object> event) {
    return Printable.of(
        String.format(
            "%s  %-7s  %s: %s",
            event.get("time"), event.get("level"), event.get("kind"), event.get("text")));
  }
}
