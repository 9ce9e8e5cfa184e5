package weft.lab.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.lab.system.Disk;
import weft.lab.system.Privilege;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.TopologyFile;

/** Runs each scenario for each contender in turn, and writes the results after each. */
@Command(
    name = "bench",
    description = "Measure Weft beside the other daemons at hand; takes minutes for each.")
public final class BenchCommand implements Callable<Integer> {
  @Option(
      names = "--daemons",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "weft,babeld,olsrd,bird",
      description =
          "weft, weft-MODE, babeld, babeld-1s, babeld-0.1s, olsrd, olsrd-0.5s, bird; or modes,"
              + " peers or all. Default: ${DEFAULT-VALUE}.")
  private List<String> daemons = new ArrayList<>();

  @Option(
      names = "--scenarios",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "grid,ring,carrier",
      description =
          "grid, ring, carrier, soak, crowd, fed, fed-tenfold, http; or all. Default:"
              + " ${DEFAULT-VALUE}.")
  private List<String> scenarios = new ArrayList<>();

  @Option(names = "--settle", paramLabel = "TIME", description = "The wait after convergence: 40s.")
  private String settle = "40s";

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "How long idling is measured: 40s.")
  private String window = "40s";

  @Option(names = "--cuts", paramLabel = "N", description = "Outages for each median: 3.")
  private String cuts = "3";

  @Option(names = "--soak", paramLabel = "TIME", description = "The length of the soak: 10min.")
  private String soak = "10min";

  @Option(
      names = "--topology",
      paramLabel = "TOPOLOGY",
      description = "The shape or file that the fed daemon is told about: grid:28x27.")
  private String topology = "grid:28x27";

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "A setting for Weft; may be repeated.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where bench.txt, bench.json and bench.svg go: weft-bench.")
  private Path out = Path.of("weft-bench");

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    Method method =
        new Method(
            time("--settle", settle, Duration.ZERO),
            time("--window", window, Duration.ofSeconds(1)),
            option("--cuts", cuts).get("--cuts", text -> Values.integer(text, 1, 100)),
            time("--soak", soak, Duration.ofSeconds(2)),
            TopologyFile.load(topology));
    List<Scenario> chosen = scenarios();
    List<Contender> contenders = contenders();
    Privilege.require();
    Tool.BASICS.forEach(Tool::require);
    Disk.get(() -> Files.createDirectories(out));
    List<Result> results = new ArrayList<>();
    for (Scenario scenario : chosen) {
      for (Contender contender : contenders.stream().filter(scenario::admits).toList()) {
        results.add(run(method, new Result(scenario, contender)));
        Report report = report(method, results);
        Disk.write(out.resolve("bench.txt"), report.toText());
        Disk.write(out.resolve("bench.json"), Json.pretty(report.toJson()) + "\n");
        Disk.write(out.resolve("bench.svg"), Chart.of(results));
      }
    }
    if (results.isEmpty()) {
      throw Refusal.failed("none of these daemons can run these scenarios; choose others");
    }
    Report report = report(method, results);
    System.out.print(json ? Json.pretty(report.toJson()) + "\n" : report.toText());
    System.err.println("The table, its JSON and a chart are in " + out + ".");
    return results.stream().anyMatch(Result::failed) ? 1 : 0;
  }

  private static Result run(Method method, Result result) {
    System.err.println(Values.word(result.scenario) + ": " + result.contender.name() + " ...");
    try {
      result.scenario.run(method, result);
    } catch (Refusal failure) {
      Wait.ifExiting();
      result.fail(String.valueOf(failure.getMessage()));
    }
    return result;
  }

  private static Report report(Method method, List<Result> results) {
    Report report = new Report();
    report
        .facts()
        .put("cores", Runtime.getRuntime().availableProcessors())
        .put("kernel", System.getProperty("os.version") + " " + System.getProperty("os.arch"))
        .put("java", System.getProperty("java.version"))
        .put("settleSeconds", method.settle().toSeconds())
        .put("windowSeconds", method.window().toSeconds())
        .put("soakSeconds", method.soak().toSeconds())
        .put("cuts", method.cuts());
    results.forEach(result -> result.addTo(report.addRow(Values.word(result.scenario))));
    return report;
  }

  private List<Scenario> scenarios() {
    return scenarios.stream().anyMatch("all"::equalsIgnoreCase)
        ? List.of(Scenario.values())
        : scenarios.stream()
            .map(
                name ->
                    option("--scenarios", name)
                        .get("--scenarios", text -> Values.choice(text, Scenario.class)))
            .distinct()
            .toList();
  }

  private List<Contender> contenders() {
    List<Contender> all = Contender.all();
    List<Contender> present = new ArrayList<>();
    for (Contender contender :
        daemons.stream().flatMap(name -> named(name, all).stream()).distinct().toList()) {
      contender
          .absence()
          .ifPresentOrElse(
              cause -> System.err.println("Skipping " + contender.name() + ": " + cause),
              () -> present.add(contender.with(settings)));
    }
    return present;
  }

  private static List<Contender> named(String written, List<Contender> all) {
    String name = written.strip().toLowerCase(Locale.ROOT).replace("weft-olsr", "weft");
    List<Contender> found =
        all.stream()
            .filter(
                one ->
                    List.of("all", one.name(), one.daemon() == Daemon.WEFT ? "modes" : "peers")
                        .contains(name))
            .toList();
    if (found.isEmpty()) {
      throw Refusal.usage(
          "--daemons: \"%s\" is unknown; %s"
              .formatted(written, Spelling.cure(name, all.stream().map(Contender::name).toList())));
    }
    return found;
  }

  private static Duration time(String name, String text, Duration least) {
    Duration time = option(name, text).get(name, Values::duration);
    if (time.compareTo(least) < 0 || time.toHours() >= 24) {
      throw Refusal.usage(name + ": write a time from " + Values.format(least) + " to under a day");
    }
    return time;
  }

  private static Request option(String name, String text) {
    return Request.of("bench").with(name, text);
  }
}
