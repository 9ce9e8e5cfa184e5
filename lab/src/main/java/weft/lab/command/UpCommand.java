package weft.lab.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabOptions;
import weft.lab.mesh.Launcher;
import weft.lab.mesh.Site;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Wait;

@Command(name = "up", description = "Start a mesh of real daemons in network namespaces.")
final class UpCommand implements Callable<Integer> {
  private static final String LAST_LINE = "End it with 'weft lab down";

  @Spec private @Nullable CommandSpec spec;
  @Mixin private TopologyArgument topology = new TopologyArgument();
  @Mixin private LabName name = new LabName();

  @Option(
      names = "--measure-rates",
      description = "Leave rates out of the configurations, for the daemons to measure.")
  private boolean measureRates;

  @Option(
      names = "--report-airtime",
      description = "Tell the daemons their radios' busy time, ten times a second.")
  private boolean reportAirtime;

  @Option(
      names = "--report-stations",
      description =
          "Tell the daemons the rate at which 802.11 sends to each neighbour, each second.")
  private boolean reportStations;

  @Option(names = "--foreground", description = "Stay, and take the lab down on Ctrl-C.")
  private boolean foreground;

  @Override
  public Integer call() {
    return foreground ? keep() : detach();
  }

  private int keep() {
    Site.gainPrivilege();
    String labName = name.site().name();
    LabOptions options =
        new LabOptions(labName, !measureRates, reportAirtime, reportStations, null, Map.of());
    try (Lab lab = Lab.start(topology.read(), options)) {
      Keeper keeper = new Keeper(lab);
      String which = labName.equals("lab") ? "" : " --name " + labName;
      System.out.printf(
          "%s%nThe lab is up. Try 'weft lab exec%s %s ip route'.%n%s%s'.%n",
          Tables.of(lab).toText(), which, lab.nodes().get(0).name(), LAST_LINE, which);
      keeper.serve();
    }
    return 0;
  }

  /** Runs this command again in a session of its own, and passes on what it says while starting. */
  private int detach() {
    List<String> command = new ArrayList<>(List.of("setsid", Launcher.path().toString()));
    command.addAll(
        Objects.requireNonNull(spec).root().commandLine().getParseResult().originalArgs());
    command.add(command.indexOf("up") + 1, "--foreground");
    Path output = Disk.get(() -> Files.createTempFile("weft-lab", ".out"));
    Job keeper = new Job(command, Map.of(), output, output);
    AtomicBoolean up = new AtomicBoolean();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (!up.get()) {
                    keeper.stop();
                  }
                  Disk.remove(output);
                }));
    Wait.until(
        "the lab to come up",
        Duration.ofMinutes(15),
        () -> !keeper.running() || keeper.output().contains(LAST_LINE));
    up.set(keeper.running());
    (up.get() ? System.out : System.err).print(keeper.output());
    return up.get() ? 0 : keeper.await(Duration.ZERO).exitCode();
  }
}
