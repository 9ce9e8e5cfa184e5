package weft.app.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.app.Main;
import weft.app.cli.Cli;
import weft.app.config.ConfigSource;
import weft.app.control.ControlClient;
import weft.app.control.Json;
import weft.app.server.ControlServer;
import weft.core.config.Catalog;
import weft.core.forwarding.ForwardingState;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.router.Router;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.linux.libc.Libc;

/**
 * What {@code lib/make-archive} runs: a mesh in memory that breaks and heals in every mode, and, if
 * it was given a new network namespace, the kernel layer and a whole daemon too.
 */
public final class Rehearsal {
  private static final int SIGTERM = 15;
  private static final List<String> TOPICS =
      List.of("status", "neighbors", "routes", "topology", "spectrum", "names");

  private Rehearsal() {}

  /** The arguments are "daemon" or "commands", and a scratch folder. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Main.findNativeLibraries();
    Path socket = Path.of(arguments[1], "control.sock");
    Path file = Path.of(arguments[1], "weft.conf");
    Files.writeString(
        file,
        """
        interfaces { wlan0 { type = wireless, channel = 1, rate = "54 Mbit/s" } }
        announce = ["10.80.1.0/24"]
        state-dir = state
        control.socket = control.sock
        """);
    if (arguments[0].equals("commands")) {
      Cli.execute("check", "--config", file.toString());
      Cli.execute("show", "status", "--json", "--socket", socket.toString());
      System.exit(0);
    }
    boolean isolated = EmptyNamespace.furnish();
    if (isolated) {
      daemon(file, socket);
    }
    Catalog catalog = Catalog.load(Rehearsal.class.getClassLoader());
    List<ForwardingState> states = new ArrayList<>();
    for (String mode : catalog.modes().keySet()) {
      try {
        states.addAll(mesh(catalog, mode));
      } catch (RuntimeException unrehearsed) {
        // A mode that needs settings of its own merely loads its classes later.
        System.err.println("mode " + mode + ": " + unrehearsed);
      }
    }
    if (isolated) {
      EmptyNamespace.apply(ConfigSource.ofFile(file).load().kernel(), states);
    }
    System.exit(0);
  }

  private static void daemon(Path file, Path socket) throws InterruptedException {
    Thread daemon = new Thread(() -> Cli.execute("run", "--config", file.toString()));
    daemon.start();
    while (daemon.isAlive() && !ControlServer.inUse(socket)) {
      Thread.sleep(10);
    }
    ControlClient client = new ControlClient(socket);
    client.call(Request.of("show status"));
    client.text(Request.of("reload"));
    // Long enough for a hello and a traffic sample.
    Thread.sleep(300);
    Libc.kill((int) ProcessHandle.current().pid(), SIGTERM);
    daemon.join();
  }

  /** Gives one node's forwarding state at each stage. */
  private static List<ForwardingState> mesh(Catalog catalog, String mode) {
    VirtualMesh mesh = new VirtualMesh(1, catalog);
    String common = "mode = " + mode + "\n";
    if (catalog.defaults().hasPath(mode + ".prefixes")) {
      common += mode + ".prefixes = [\"10.77.0.0/16\"]\n";
    }
    VirtualNode a = mesh.node("a", common);
    VirtualNode b = mesh.node("b", common + "announce = [\"0.0.0.0/0\"]");
    VirtualNode c = mesh.node("c", common);
    VirtualNode d = mesh.node("d", common);
    VirtualLink direct = mesh.link(a, b);
    mesh.link(b, c);
    mesh.link(c, d);
    mesh.link(d, a);
    List<ForwardingState> states = new ArrayList<>();
    mesh.start().stream(
        a, DataPacket.udp(a.address(), b.address(), 5001, 5001), Duration.ofMillis(100));
    mesh.run(Duration.ofSeconds(3));
    states.add(a.forwarding());
    direct.cut();
    mesh.run(Duration.ofSeconds(1));
    states.add(a.forwarding());
    d.suspend(Duration.ofSeconds(5));
    d.start();
    c.stop();
    mesh.run(Duration.ofSeconds(1));
    states.add(a.forwarding());
    for (String topic : TOPICS) {
      Report report = a.command(Request.of("show " + topic));
      Json.line(List.of(report.toJson(), report.toText()));
    }
    // A first request would otherwise hold up the protocol loop while its code is linked.
    a.tell(Router::gauges);
    for (Request request :
        List.of(
            Request.of("explain").with("address", b.address().toString()),
            Request.of("show nothing"))) {
      try {
        a.command(request).toText();
      } catch (Refusal expected) {
        // Refusing is rehearsed too.
      }
    }
    return states;
  }
}
