package weft.status.facts;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.app.metrics.Figures;
import weft.app.plugin.DaemonAccess;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.report.Request;

/** The services' only way to the daemon. It offers nothing that changes anything. */
public final class Reports {
  private static final Duration KEPT = Duration.ofSeconds(1);

  private static @Nullable Reports shared;

  private final DaemonAccess daemon;
  private final Cache<Fields> shown = new Cache<>(Reports::keptFor);
  private final Cache<Figures> figures = new Cache<>(KEPT);

  private Reports(DaemonAccess daemon) {
    this.daemon = daemon;
  }

  /** A millisecond a row: each large report brings a pause for garbage collection nearer. */
  private static Duration keptFor(Fields report) {
    long rows =
        report.json().values().stream()
            .mapToLong(value -> value instanceof List<?> table ? table.size() : 0)
            .sum();
    return Duration.ofMillis(Math.max(KEPT.toMillis(), rows));
  }

  /** The same for every service of a daemon. */
  @SuppressWarnings("ReferenceEquality")
  public static synchronized Reports of(DaemonAccess daemon) {
    if (shared == null || shared.daemon != daemon) {
      shared = new Reports(daemon);
    }
    return shared;
  }

  /** What {@code weft show TOPIC --json} prints; empty for a topic that the mode lacks. */
  public Fields show(String topic) {
    return shown.get(
        topic,
        () -> {
          try {
            return new Fields(daemon.command(Request.of("show " + topic)).toJson());
          } catch (Refusal refusal) {
            if (refusal.exitCode() != 2) {
              throw refusal;
            }
            return new Fields(Map.of());
          }
        });
  }

  /** The rows of the table that is named like its topic. */
  public List<Fields> rows(String topic) {
    return show(topic).rows(topic);
  }

  /** The cheapest of the parallel links in each direction between two nodes. */
  public List<Fields> bestLinks() {
    Map<String, Fields> best = new LinkedHashMap<>();
    for (Fields link : show("topology").rows("links")) {
      best.merge(
          link.text("from") + " " + link.text("to"),
          link,
          (one, other) -> other.number("cost") < one.number("cost") ? other : one);
    }
    return List.copyOf(best.values());
  }

  /** The next hops in use in the main table. */
  public Stream<Fields> mainRoutes() {
    return rows("routes").stream()
        .filter(
            route -> route.whole("tableNumber") == 0 && route.has("via") && !route.flag("backup"));
  }

  public Figures figures() {
    return figures.get("", daemon::figures);
  }

  /** Not kept, so the caller must limit how often it asks. */
  public Fields explain(Address address) {
    return new Fields(
        daemon.command(Request.of("explain").with("address", address.toString())).toJson());
  }
}
