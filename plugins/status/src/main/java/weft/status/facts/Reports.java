package weft.status.facts;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
  private final Cache<Fields> shown = new Cache<>(KEPT);
  private final Cache<Figures> figures = new Cache<>(KEPT);

  private Reports(DaemonAccess daemon) {
    this.daemon = daemon;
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
            return new Fields(daemon.command(Request.of("show " + topic)).toJsonView());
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
  public static Stream<Fields> bestLinks(Fields topology) {
    // Parallel links follow each other. A link to nowhere brings out the last.
    List<Fields> parallel = new ArrayList<>();
    return Stream.concat(topology.stream("links"), Stream.of(new Fields(Map.of())))
        .mapMulti(
            (link, best) -> {
              if (!parallel.isEmpty() && !sameEnds(parallel.get(0), link)) {
                best.accept(
                    Collections.min(
                        parallel, Comparator.comparingDouble(each -> each.number("cost"))));
                parallel.clear();
              }
              parallel.add(link);
            });
  }

  private static boolean sameEnds(Fields one, Fields other) {
    return one.is("from", other.text("from")) && one.is("to", other.text("to"));
  }

  /** The next hops in use in the main table. */
  public Stream<Fields> mainRoutes() {
    return show("routes").stream("routes")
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
