package weft.lab.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.lab.air.Ns3Program;
import weft.lab.mesh.Site;
import weft.lab.system.Disk;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.TopologyFile;

/** Runs each scenario for each contender in turn, and writes the results after each. */
@Command(
    name = "bench",
    description = "Measure Weft beside the other daemons at hand; takes minutes for each.")
public final class BenchCommand implements Callable<Integer> {
  private static final String WIFI_SETTLE = "20s";

  @Option(
      names = "--daemons",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "weft,babeld,olsrd,bird,static",
      description =
          "weft, weft-MODE, babeld, babeld-1s, babeld-0.1s, olsrd, olsrd-0.5s, bird, static; or"
              + " modes, peers or all. A name of Weft may be followed by +driver for a driver's"
              + " readings, +link-local for interfaces without IPv4, +keys for signatures,"
              + " +KEY=VALUE for a setting, and @LAUNCHER for another Weft. Default:"
              + " ${DEFAULT-VALUE}.")
  private List<String> daemons = new ArrayList<>();

  @Option(
      names = "--scenarios",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "grid,ring,carrier",
      description =
          "grid, ring, carrier, soak, crowd, city, fed, fed-tenfold, http, bgp; on 802.11 block, detour,"
              + " two-radios, three-hops, eight-flows, strangers, primary-user, stream,"
              + " stream-reserved, random, cut, cut-fading, capacity, capacity-busy; or wifi for"
              + " those, or all. Default: ${DEFAULT-VALUE}.")
  private List<String> scenarios = new ArrayList<>();

  @Option(
      names = "--settle",
      paramLabel = "TIME",
      description = "The wait after convergence: 40s, on 802.11 20s.")
  private @Nullable String settle;

  @Option(
      names = "--seeds",
      split = ",",
      paramLabel = "N",
      defaultValue = "1,2,3",
      description = "A scene on 802.11 runs once with each. Default: ${DEFAULT-VALUE}.")
  private List<String> seeds = new ArrayList<>();

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long the flows on 802.11 run. Default: the scene's own length.")
  private @Nullable String duration;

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
      description =
          "The shape or file that city runs, or the fed daemon is told about: grid:28x27.")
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
            settle("40s"),
            time("--window", window, Duration.ofSeconds(1)),
            option("--cuts", cuts).get("--cuts", text -> Values.integer(text, 1, 100)),
            time("--soak", soak, Duration.ofSeconds(2)),
            TopologyFile.load(topology),
            duration == null ? null : time("--duration", duration, Duration.ofSeconds(1)),
            1);
    List<Integer> drawn =
        seeds.stream()
            .map(
                seed ->
                    option("--seeds", seed)
                        .get("--seeds", text -> Values.integer(text, 0, Integer.MAX_VALUE)))
            .toList();
    List<Scenario> chosen = scenarios();
    List<Contender> contenders = contenders();
    Site.gainPrivilege();
    Tool.BASICS.forEach(Tool::require);
    if (chosen.stream().anyMatch(Scenario::onWifi)) {
      Tool.IPERF3.require();
      Ns3Program.require();
    }
    Disk.get(() -> Files.createDirectories(out));
    List<Result> results = new ArrayList<>();
    for (Scenario scenario : chosen) {
      List<Result> rows =
          contenders.stream()
              .filter(scenario::admits)
              .map(one -> new Result(scenario, one))
              .toList();
      if (scenario.onWifi()) {
        results.addAll(rows);
        // The contenders take turns, so that a change in the machine's load meets them all.
        for (int seed : drawn) {
          for (Result row : rows) {
            Result run =
                run(method.onWifi(settle(WIFI_SETTLE), seed), new Result(scenario, row.contender));
            System.err.printf(
                "%s, seed %s, %s: %s%n",
                Values.word(scenario), seed, row.contender.name(), run.summary());
            row.add(seed, run);
            save(method, results);
          }
        }
      } else {
        for (Result row : rows) {
          System.err.println(Values.word(scenario) + ": " + row.contender.name() + " ...");
          results.add(run(method, row));
          save(method, results);
        }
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

  private void save(Method method, List<Result> results) {
    Report report = report(method, results);
    Disk.write(out.resolve("bench.txt"), report.toText());
    Disk.write(out.resolve("bench.json"), Json.pretty(report.toJson()) + "\n");
    Disk.write(out.resolve("bench.svg"), Chart.of(results));
  }

  private Duration settle(String usual) {
    return time("--settle", Objects.requireNonNullElse(settle, usual), Duration.ZERO);
  }

  private static Result run(Method method, Result result) {
    try {
      result.scenario.run(method, result);
    } catch (Refusal failure) {
      Wait.ifExiting();
      result.fail(String.valueOf(failure.getMessage()));
    }
    return result;
  }

  private Report report(Method method, List<Result> results) {
    Report report = new Report();
    report
        .facts()
        .put("cores", Runtime.getRuntime().availableProcessors())
        .put("kernel", System.getProperty("os.version") + " " + System.getProperty("os.arch"))
        .put("tcp", Disk.read(Path.of("/proc/sys/net/ipv4/tcp_congestion_control")).strip())
        .put("java", System.getProperty("java.version"))
        .put("settleSeconds", method.settle().toSeconds())
        .put("wifiSettleSeconds", settle(WIFI_SETTLE).toSeconds())
        .put("windowSeconds", method.window().toSeconds())
        .put("soakSeconds", method.soak().toSeconds())
        .put("cuts", method.cuts());
    results.forEach(result -> result.addTo(report.addRow(Values.word(result.scenario))));
    return report;
  }

  private List<Scenario> scenarios() {
    return scenarios.stream().flatMap(BenchCommand::scenarios).distinct().toList();
  }

  private static Stream<Scenario> scenarios(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "all" -> Stream.of(Scenario.values());
      case "wifi" -> Stream.of(Scenario.values()).filter(Scenario::onWifi);
      default ->
          Stream.of(
              option("--scenarios", name)
                  .<Scenario>get("--scenarios", text -> Values.choice(text, Scenario.class)));
    };
  }

  private List<Contender> contenders() {
    List<Contender> all = Contender.all().stream().map(one -> one.with(settings)).toList();
    List<Contender> present = new ArrayList<>();
    for (Contender contender :
        daemons.stream().flatMap(name -> named(name, all).stream()).distinct().toList()) {
      contender
          .absence()
          .ifPresentOrElse(
              cause -> System.err.println("Skipping " + contender.name() + ": " + cause),
              () -> present.add(contender));
    }
    return present;
  }

  private static List<Contender> named(String written, List<Contender> all) {
    String plain = written.split("[+@]", 2)[0];
    String name = plain.strip().toLowerCase(Locale.ROOT).replace("weft-olsr", "weft");
    List<Contender> found =
        all.stream()
            .filter(
                one ->
                    List.of("all", one.name(), one.daemon() == Daemon.WEFT ? "modes" : "peers")
                        .contains(name))
            .map(one -> one.varied(written.substring(plain.length())))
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
