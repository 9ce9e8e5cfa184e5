package weft.lab.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.app.config.UserFiles;
import weft.core.config.Catalog;
import weft.core.report.Printable;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.core.settings.Values;
import weft.lab.sim.baseline.Baselines;
import weft.lab.sim.fault.FaultsCommand;
import weft.lab.sim.report.HtmlReport;
import weft.lab.sim.report.JsonReport;
import weft.lab.sim.report.TextReport;
import weft.lab.sim.run.Experiment;
import weft.lab.sim.run.Outcome;
import weft.lab.sim.scenario.ScenarioFile;

/** {@code weft sim}. */
@Command(
    name = "sim",
    description = "Compare the modes on a simulated mesh: a paper's, or your own.",
    subcommands = {FaultsCommand.class, CutsCommand.class},
    footer = {
      "%nExamples:",
      "  weft sim --scenario slca",
      "  weft sim --scenario my-mesh.json --mode olsr,libra --seeds 10",
      "  weft sim --scenario racarp --print > mine.conf"
    })
final class SimCommand implements Callable<Integer> {
  private static final int MAX_SEEDS = 1000;

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description =
          "libra, slca, samer or racarp; a shape such as grid:4x4; or a file: a scenario, NetJSON,"
              + " meshnet-lab JSON or olsrd's jsoninfo.")
  private @Nullable String source;

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      split = ",",
      description =
          "The modes to run; the others are compared to the first. Besides the daemon's: hops,"
              + " ett-spread, wcett, optimum, libra-two-hop, d2carp, and the scenario's own"
              + " variants.")
  private List<String> modes = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "The first seed (default: 1).")
  private String seed = "1";

  @Option(
      names = "--seeds",
      paramLabel = "COUNT",
      description = "How many seeds to run; two or more give confidence intervals (default: 1).")
  private String seedCount = "1";

  @Option(
      names = "--jobs",
      paramLabel = "COUNT",
      description = "How many runs at a time (default: one per core).")
  private String jobs = Integer.toString(Runtime.getRuntime().availableProcessors());

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where sim.txt, sim.json and sim.html go (default: weft-sim).")
  private Path out = Path.of("weft-sim");

  @Option(names = "--json", description = "Print JSON instead of tables.")
  private boolean json;

  @Option(
      names = "--print",
      description = "Print a built-in scenario's file, to start your own from.")
  private boolean print;

  @Override
  public Integer call() {
    if (source == null) {
      throw Refusal.usage(
          "name a scenario, as in 'weft sim --scenario slca'; see 'weft sim --help'");
    }
    if (print) {
      System.out.print(builtIn(source));
      return 0;
    }
    long first = number("--seed", seed, 0, Integer.MAX_VALUE);
    List<Long> seeds =
        LongStream.range(first, first + number("--seeds", seedCount, 1, MAX_SEEDS))
            .boxed()
            .toList();
    int threads = number("--jobs", jobs, 1, 4096);
    Catalog catalog = Baselines.catalog();
    List<Experiment> experiments =
        new ScenarioFile(catalog)
            .load(source).stream()
                .map(scenario -> new Experiment(scenario, modes, seeds, catalog))
                .toList();
    prepareFolder();
    List<Outcome> outcomes = run(experiments, threads);
    String text = TextReport.of(outcomes);
    String data = JsonReport.of(outcomes, seeds);
    System.out.print(json ? data : text);
    write("sim.txt", text);
    write("sim.json", data);
    write("sim.html", HtmlReport.of(outcomes));
    System.err.println(
        "The report with charts is " + Printable.of(out.resolve("sim.html").toString()) + ".");
    return 0;
  }

  @SuppressWarnings("SystemConsoleNull") // From Java 22 to 24 a pipe gets the terminal's form.
  private static List<Outcome> run(List<Experiment> experiments, int threads) {
    Duration total =
        experiments.stream().map(Experiment::length).reduce(Duration.ZERO, Duration::plus);
    Progress progress = new Progress(total, System.console() != null, System.err, System::nanoTime);
    try {
      return experiments.stream().map(experiment -> experiment.run(threads, progress)).toList();
    } finally {
      progress.erase();
    }
  }

  /** Refuses a folder that cannot take the reports before the time is spent. */
  private void prepareFolder() {
    try {
      if (!Files.isWritable(Files.createDirectories(out))) {
        throw unwritable(out, "permission denied");
      }
    } catch (IOException failure) {
      throw unwritable(out, UserFiles.reason(failure));
    }
  }

  private void write(String name, String text) {
    try {
      Files.writeString(out.resolve(name), text);
    } catch (IOException failure) {
      throw unwritable(out.resolve(name), UserFiles.reason(failure));
    }
  }

  private static Refusal unwritable(Path path, String reason) {
    return Refusal.failed(
        "cannot write to " + path + " (" + reason + "); name another folder with --out");
  }

  private static String builtIn(String name) {
    List<String> files = ScenarioFile.builtIn(name);
    if (files.size() != 1) {
      List<String> choices =
          files.isEmpty()
              ? ScenarioFile.PAPERS.values().stream().flatMap(List::stream).toList()
              : files;
      throw Refusal.usage(
          "--print shows one built-in scenario; name " + String.join(" or ", choices));
    }
    return ScenarioFile.text(files.get(0));
  }

  static int number(String option, String text, int min, int max) {
    return Request.of("sim")
        .with(option, text)
        .get(option, written -> Values.integer(written, min, max));
  }
}
