package weft.app.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import weft.app.plugin.SocketOption;
import weft.core.report.Request;

@Command(name = "confirm", description = "Keep what 'weft reload --confirm-within' has applied.")
final class ConfirmCommand implements Runnable {
  @Mixin private SocketOption socket = new SocketOption();

  @Override
  public void run() {
    socket.client().call(Request.of("confirm"));
    System.out.println("confirmed");
  }
}
