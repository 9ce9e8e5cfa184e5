package weft.lab.command;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.control.Json;
import weft.core.report.Printable;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.lab.bench.BenchCommand;
import weft.lab.mesh.Site;
import weft.lab.system.Disk;
import weft.lab.system.Wait;

@Command(
    name = "lab",
    description = "Run a virtual mesh of real daemons on this machine.",
    subcommands = {UpCommand.class, ExecCommand.class, BenchCommand.class})
final class LabCommand {
  private static final String AS_JSON = "Print JSON.";

  @Command(name = "check", description = "Read a topology and print it; needs no root.")
  void check(
      @Mixin TopologyArgument topology,
      @Option(names = "--json", description = AS_JSON) boolean json) {
    print(Tables.of(topology.read()), json);
  }

  @Command(name = "status", description = "Show the nodes and links as they are now.")
  void status(@Mixin LabName name, @Option(names = "--json", description = AS_JSON) boolean json) {
    name.print(Request.of("status"), json);
  }

  @Command(name = "list", description = "List the labs on this machine.")
  void list(@Option(names = "--json", description = AS_JSON) boolean json) {
    Report report = new Report();
    report.table("labs");
    for (Site site : Site.all()) {
      report
          .addRow("labs")
          .put("name", site.name())
          .put("machines", site.machines().size())
          .put("state", site.owner().isPresent() ? "up" : "abandoned")
          .put("pid", site.owner().map(ProcessHandle::pid).orElse(null));
    }
    print(report, json);
  }

  @Command(name = "link", description = "Cut, mend or change the links between two nodes.")
  void link(
      @Parameters(paramLabel = "FROM", description = "A node.") String from,
      @Parameters(paramLabel = "TO", description = "Its neighbour.") String to,
      @Parameters(
              paramLabel = "ACTION",
              arity = "0..1",
              description =
                  "cut: drop everything, silently. mend: end a cut. down: take the carrier from a"
                      + " cable, or from FROM's radio. up: end both.")
          @Nullable String action,
      @Mixin Qualities qualities,
      @Option(names = "--one-way", description = "Change only the way from FROM to TO.")
          boolean oneWay,
      @Option(
              names = "--interface",
              paramLabel = "IFACE",
              defaultValue = "",
              description = "Only the link on this interface of FROM, such as ch36.")
          String interfaceName,
      @Mixin LabName name) {
    Request request =
        qualities
            .request("link")
            .with("from", from)
            .with("to", to)
            .with("interface", interfaceName)
            .with("one-way", Boolean.toString(oneWay));
    name.print(action == null ? request : request.with("action", action), false);
  }

  @Command(name = "node", description = "Stop or start a node's daemon.")
  void node(
      @Parameters(paramLabel = "NODE", description = "A node.") String node,
      @Parameters(paramLabel = "ACTION", description = "start, stop, restart, or kill (SIGKILL).")
          String action,
      @Mixin LabName name) {
    name.print(Request.of("node").with("node", node).with("action", action), false);
  }

  @Command(name = "log", description = "Print what a node's daemon has logged.")
  void log(
      @Parameters(paramLabel = "NODE", description = "A node.") String node, @Mixin LabName name) {
    Site site = name.running();
    ExecCommand.check(site, node);
    Disk.read(site.logFile(node)).lines().map(Printable::of).forEach(System.out::println);
  }

  @Command(name = "down", description = "End a lab, and clear away what killed labs left.")
  void down(@Mixin LabName name) {
    Site site = name.site();
    boolean wasUp = site.owner().isPresent();
    site.owner().ifPresent(ProcessHandle::destroy);
    Wait.until("the lab to end", Duration.ofMinutes(2), () -> site.owner().isEmpty());
    wasUp |= Site.sweep().contains(site);
    System.out.println(wasUp ? "The lab is down." : "No lab named \"" + site.name() + "\" was up.");
  }

  private static void print(Report report, boolean json) {
    System.out.print(json ? Json.pretty(report.toJson()) + "\n" : report.toText());
  }
}
