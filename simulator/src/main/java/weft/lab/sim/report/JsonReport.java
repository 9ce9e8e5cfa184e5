package weft.lab.sim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.app.control.Json;
import weft.lab.sim.run.Estimate;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;
import weft.lab.sim.scenario.Scenario;

/** Outcomes for programs, with every seed's values. */
public final class JsonReport {
  private JsonReport() {}

  public static String of(List<Outcome> outcomes, List<Long> seeds) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("seeds", seeds);
    json.put("scenarios", outcomes.stream().map(JsonReport::scenario).toList());
    return Json.pretty(json) + "\n";
  }

  private static Map<String, Object> scenario(Outcome outcome) {
    Scenario scenario = outcome.scenario();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", scenario.name());
    json.put("title", scenario.title());
    json.put("nodes", scenario.nodeCount());
    json.put("durationSeconds", scenario.duration().toMillis() / 1e3);
    json.put("baseline", outcome.modes().get(0));
    json.put("results", outcome.cases().stream().map(one -> result(outcome, one)).toList());
    return json;
  }

  private static Map<String, Object> result(Outcome outcome, Outcome.Case one) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("mode", one.mode());
    json.put("load", one.load());
    json.put("figures", figures(outcome, one, Outcome.ALL_FLOWS));
    List<Object> flows = new ArrayList<>();
    for (String name : outcome.flowNames()) {
      Map<String, Object> named = new LinkedHashMap<>();
      named.put("name", name);
      named.put("figures", figures(outcome, one, name));
      named.put("timelineMbit", one.timeline(name).stream().map(Numbers::json).toList());
      flows.add(named);
    }
    json.put("flows", flows);
    return json;
  }

  private static Map<String, Object> figures(Outcome outcome, Outcome.Case one, String flows) {
    Map<String, Object> json = new LinkedHashMap<>();
    for (Figure figure : outcome.figures(flows)) {
      Map<String, @Nullable Object> entry = estimate(one.estimate(flows, figure));
      entry.put(
          "values", Arrays.stream(one.values(flows, figure)).mapToObj(Numbers::json).toList());
      if (!outcome.isBaseline(one)) {
        entry.put("changePercent", estimate(outcome.change(one, flows, figure)));
      }
      json.put(figure.key(), entry);
    }
    return json;
  }

  private static Map<String, @Nullable Object> estimate(Estimate estimate) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("mean", Numbers.json(estimate.mean()));
    json.put("ci95", Numbers.json(estimate.margin()));
    return json;
  }
}
