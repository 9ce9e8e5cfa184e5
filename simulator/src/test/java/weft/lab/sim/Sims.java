package weft.lab.sim;

import java.util.List;
import java.util.stream.LongStream;
import weft.core.config.Catalog;
import weft.lab.sim.baseline.Baselines;
import weft.lab.sim.run.Experiment;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.ScenarioFile;

/** Runs scenarios for the tests. */
public final class Sims {
  public static final Catalog CATALOG = Baselines.catalog();

  private Sims() {}

  /** Short, and in mode olsr, unless the text says otherwise. */
  public static Scenario scenario(String text) {
    return new ScenarioFile(CATALOG)
        .parse("test", "warm-up = 3 s, duration = 4 s, modes = [olsr]\n" + text);
  }

  public static Outcome run(String text, long... seeds) {
    List<Long> all = seeds.length == 0 ? List.of(1L) : LongStream.of(seeds).boxed().toList();
    return new Experiment(scenario(text), List.of(), all, CATALOG).run(1, nanos -> {});
  }

  /** A figure of all flows in the first mode. */
  public static double figure(Outcome outcome, Figure figure) {
    return figure(outcome, outcome.modes().get(0), Outcome.ALL_FLOWS, figure);
  }

  public static double figure(Outcome outcome, String mode, String flows, Figure figure) {
    return outcome.cases().get(outcome.modes().indexOf(mode)).estimate(flows, figure).mean();
  }
}
