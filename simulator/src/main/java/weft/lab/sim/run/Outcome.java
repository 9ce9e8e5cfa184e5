package weft.lab.sim.run;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.lab.sim.scenario.FlowPlan;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;

/**
 * All that was measured on one scenario.
 *
 * @param sample the first seed's layout
 * @param cases by load, and within a load by mode, the baseline first
 */
public record Outcome(Scenario scenario, Layout sample, List<String> modes, List<Case> cases) {
  /** The part of a measurement that counts all flows. */
  public static final String ALL_FLOWS = "";

  /** One mode at one load, with a measurement for each seed. */
  public record Case(String mode, double load, List<Measurement> seeds) {
    /** By seed, NaN where it does not apply; {@code flows} is a name or {@link #ALL_FLOWS}. */
    public double[] values(String flows, Figure figure) {
      return seeds.stream()
          .map(seed -> flows.equals(ALL_FLOWS) ? seed.figures() : named(seed, flows).figures())
          .mapToDouble(figures -> figures.getOrDefault(figure, Double.NaN))
          .toArray();
    }

    public Estimate estimate(String flows, Figure figure) {
      return Estimate.of(Arrays.stream(values(flows, figure)).filter(Double::isFinite).toArray());
    }

    /** The mean over the seeds. */
    public List<Double> timeline(String flows) {
      return IntStream.range(0, named(seeds.get(0), flows).timeline().size())
          .mapToObj(
              bin ->
                  seeds.stream().mapToDouble(seed -> named(seed, flows).timeline().get(bin)).sum()
                      / seeds.size())
          .toList();
    }

    private static Measurement.Flows named(Measurement seed, String flows) {
      return Objects.requireNonNull(seed.flows().get(flows));
    }
  }

  public List<String> flowNames() {
    return scenario.flows().stream().map(FlowPlan::name).distinct().toList();
  }

  /** The figures that apply to some case. */
  public List<Figure> figures(String flows) {
    return Stream.of(Figure.values())
        .filter(figure -> cases.stream().anyMatch(one -> one.estimate(flows, figure).known()))
        .toList();
  }

  public boolean isBaseline(Case one) {
    return one.mode().equals(modes.get(0));
  }

  /** Against the first mode at the same load. */
  public Estimate change(Case one, String flows, Figure figure) {
    Case baseline = cases.get(cases.indexOf(one) / modes.size() * modes.size());
    return Estimate.change(one.values(flows, figure), baseline.values(flows, figure));
  }
}
