package weft.status.page;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.status.facts.Cache;
import weft.status.facts.Reports;
import weft.status.metrics.Health;
import weft.status.metrics.Scrape;
import weft.status.netjson.NetJsonSite;
import weft.status.server.Answer;
import weft.status.server.Site;

/** Everything that is served on {@code http.listen}. */
public final class StatusSite implements Site {
  private static final Pattern TOPIC =
      Pattern.compile("/api/(status|neighbors|routes|topology|spectrum|reservations)");
  private static final int EXPLANATIONS_PER_SECOND = 4;

  private final Reports reports;
  private final NetJsonSite netJson;
  private final Assets assets = new Assets();
  private final History history = new History();
  private final Cache<Answer> answers = Cache.ofAnswers();
  private final Cache<Map<Address, Answer>> explained = new Cache<>(Duration.ofSeconds(1));
  private final ScheduledExecutorService sampler =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("history", true));

  @SuppressWarnings("FutureReturnValueIgnored")
  public StatusSite(Reports reports) {
    this.reports = reports;
    netJson = new NetJsonSite(reports);
    sampler.scheduleWithFixedDelay(this::sample, 1, History.STEP_SECONDS, TimeUnit.SECONDS);
  }

  private void sample() {
    try {
      history.add(reports.rows("neighbors"));
    } catch (Refusal unanswered) {
      history.add(List.of());
    }
  }

  @Override
  public Answer answer(String path, Map<String, List<String>> query) {
    Matcher topic = TOPIC.matcher(path);
    if (topic.matches()) {
      return answers.get(path, () -> Answer.document(reports.show(topic.group(1)).json()));
    }
    if (path.startsWith("/netjson/")) {
      return netJson.answer(path.substring("/netjson".length()), query);
    }
    return switch (path) {
      case "/metrics" -> answers.get(path, () -> Scrape.of(reports));
      case "/health" -> Health.of(reports.show("status"));
      case "/health/live" ->
          Answer.json(200, Map.of("state", reports.show("status").text("state")));
      case "/api/history" -> answers.get(path, () -> Answer.document(history.toJson()));
      case "/api/explain" -> explain(query.getOrDefault("address", List.of("")).get(0));
      default ->
          assets
              .find(path)
              .orElseGet(() -> Answer.error(404, "no such page; try /, /metrics or /health"));
    };
  }

  private Answer explain(String text) {
    Address address;
    try {
      address = Address.parse(text);
    } catch (IllegalArgumentException bad) {
      return Answer.error(400, "address: " + bad.getMessage());
    }
    Map<Address, Answer> recent = explained.get("", HashMap::new);
    if (!recent.containsKey(address) && recent.size() >= EXPLANATIONS_PER_SECOND) {
      return Answer.error(429, "too many paths are being explained; try again in a second");
    }
    return recent.computeIfAbsent(
        address,
        absent -> {
          try {
            return Answer.json(200, reports.explain(address).json());
          } catch (Refusal refusal) {
            return Answer.error(404, String.valueOf(refusal.getMessage()));
          }
        });
  }

  @Override
  public boolean likeOlsrd() {
    return false;
  }

  @Override
  public void close() {
    sampler.shutdownNow();
  }
}
