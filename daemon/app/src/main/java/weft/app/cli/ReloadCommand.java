package weft.app.cli;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import weft.app.plugin.SocketOption;
import weft.core.report.Printable;
import weft.core.report.Request;

@Command(name = "reload", description = "Apply the configuration file. A bad file changes nothing.")
final class ReloadCommand implements Runnable {
  @Option(
      names = "--confirm-within",
      paramLabel = "TIME",
      description = "Take the change back unless 'weft confirm' follows in this time, such as 60s.")
  private @Nullable String confirmWithin;

  @Mixin private SocketOption socket = new SocketOption();

  @Override
  public void run() {
    Request request = Request.of("reload");
    Map<String, @Nullable Object> reply =
        socket
            .client()
            .call(confirmWithin == null ? request : request.with("confirm-within", confirmWithin));
    String trial =
        reply.get("confirmWithinSeconds") instanceof Number left
            ? "; run 'weft confirm' within " + Math.round(left.doubleValue()) + " s to keep it"
            : "";
    System.out.println(Printable.of("applied " + reply.get("configuration") + trial));
  }
}
