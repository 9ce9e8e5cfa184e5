package weft.lab.sim;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.app.control.Json;
import weft.core.config.Catalog;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.lab.sim.baseline.Baselines;
import weft.lab.sim.run.Cuts;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.ScenarioFile;
import weft.lab.sim.scenario.Variant;

/** {@code weft sim cuts}. */
@Command(
    name = "cuts",
    description = "Time how a mesh heals cut links while others flap and all figures drift.")
final class CutsCommand implements Callable<Integer> {
  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      required = true,
      description = "A shape such as grid:4x4, or a file with written links.")
  private String source = "";

  @Option(names = "--mode", paramLabel = "MODE", description = "The mode to run: olsr.")
  private String mode = "olsr";

  @Option(
      names = "--cuts",
      paramLabel = "N",
      description = "How many different links to cut, at most: 100.")
  private String cuts = "100";

  @Option(
      names = "--flapping",
      paramLabel = "PERCENT",
      description = "The share of the links that flap: 5.")
  private String flapping = "5";

  @Option(names = "--seed", paramLabel = "N", description = "The seed: 1.")
  private String seed = "1";

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Option(
      names = {"-v", "--verbose"},
      description = "Tell of each cut, on stderr.")
  private boolean verbose;

  @Override
  public Integer call() {
    int count = SimCommand.number("--cuts", cuts, 1, 100_000);
    int percent = SimCommand.number("--flapping", flapping, 0, 100);
    int first = SimCommand.number("--seed", seed, 0, Integer.MAX_VALUE);
    Catalog catalog = Baselines.catalog();
    Scenario scenario = new ScenarioFile(catalog).load(source).get(0);
    Variant variant =
        Request.of("sim")
            .with("--mode", mode)
            .get("--mode", name -> Variant.named(name, scenario.variants()));
    if (scenario.field() != null
        || scenario.frozen()
        || !scenario.topology().wifiChannels().isEmpty()) {
      throw Refusal.usage(
          scenario.name()
              + " is a field, frozen or has an snr; give plain links, as of a real topology");
    }
    if (variant.name().equals(Variant.OPTIMUM) || catalog.read(variant.config()).onDemand()) {
      throw Refusal.usage(
          "--mode " + mode + " keeps no routes to cut under; choose a link-state mode");
    }
    Report report = new Report();
    report.facts().put("mode", variant.name()).put("nodes", scenario.nodeCount());
    new Cuts(
            Layout.draw(scenario, first),
            variant,
            catalog,
            verbose ? System.err::println : line -> {})
        .run(count, percent / 100.0, report.facts());
    System.out.print(json ? Json.pretty(report.toJson()) + "\n" : report.toText());
    return 0;
  }
}
