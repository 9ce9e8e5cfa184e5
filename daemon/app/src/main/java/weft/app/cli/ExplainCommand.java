package weft.app.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.plugin.SocketOption;
import weft.core.report.Request;

@Command(
    name = "explain",
    description = "Print the path to an address, each link's cost, and the runner-up.")
final class ExplainCommand implements Runnable {
  @Parameters(paramLabel = "ADDRESS", description = "An IPv4 or IPv6 address.")
  private String address = "";

  @Option(names = "--json", description = "Print JSON, with every field.")
  private boolean json;

  @Mixin private SocketOption socket = new SocketOption();

  @Override
  public void run() {
    socket.print(Request.of("explain").with("address", address), json);
  }
}
