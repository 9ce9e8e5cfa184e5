package weft.slca.command;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.plugin.SocketOption;
import weft.core.report.Request;

@Command(
    name = "reserve",
    description = "Reserve bandwidth for a flow, in mode slca.",
    subcommands = {AddCommand.class, ReserveCommand.Renew.class, ReserveCommand.Remove.class})
final class ReserveCommand {
  /** What the commands on an existing reservation share. */
  static final class Subject {
    @Parameters(paramLabel = "ID", description = "As 'weft reserve add' printed it.")
    String id = "";

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin SocketOption socket = new SocketOption();

    void send(Request request) {
      socket.print(request.with("id", id), json);
    }
  }

  @Command(name = "renew", description = "Start a reservation's time to live anew.")
  static final class Renew implements Runnable {
    @Mixin private Subject subject = new Subject();

    @Option(names = "--ttl", paramLabel = "TIME", description = "Default: the one it had.")
    private @Nullable String ttl;

    @Override
    public void run() {
      Request request = Request.of("reserve renew");
      subject.send(ttl == null ? request : request.with("ttl", ttl));
    }
  }

  @Command(name = "remove", description = "Release a reservation that this node made.")
  static final class Remove implements Runnable {
    @Mixin private Subject subject = new Subject();

    @Override
    public void run() {
      subject.send(Request.of("reserve remove"));
    }
  }
}
