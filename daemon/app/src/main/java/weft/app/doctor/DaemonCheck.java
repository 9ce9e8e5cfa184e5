package weft.app.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import weft.app.config.ConfigSource;
import weft.app.control.ControlClient;
import weft.app.control.Json;
import weft.app.doctor.Findings.Level;
import weft.core.report.Refusal;
import weft.core.report.Request;

/** What a running daemon knows of its neighbours and of its own troubles. */
final class DaemonCheck {
  /** These are given again at every hello or retry, so an old one has been mended. */
  private static final Set<String> REPEATED_PROBLEMS =
      Set.of(
          "key-mismatch",
          "mode-mismatch",
          "layout-mismatch",
          "plain-olsr",
          "address-conflict",
          "duplicate-router-id",
          "socket",
          "source-failed");

  private static final int FRESH_SECONDS = 40;

  /** The doctor looks at these as they are now. */
  private static final Set<String> SEEN_AFRESH =
      Set.of("one-way-link", "interface-absent", "no-address");

  private final Json status;
  private final Json neighbors;
  private final Findings findings;

  private DaemonCheck(Json status, Json neighbors, Findings findings) {
    this.status = status;
    this.neighbors = neighbors;
    this.findings = findings;
  }

  static Optional<DaemonCheck> ask(ControlClient client, Findings findings) {
    try {
      Json status = Json.of(client.call(Request.of("show status")));
      Json neighbors = Json.of(client.call(Request.of("show neighbors")));
      return Optional.of(new DaemonCheck(status, neighbors.get("neighbors"), findings));
    } catch (Refusal silent) {
      findings.problem("no-daemon", String.valueOf(silent.getMessage()));
      return Optional.empty();
    }
  }

  /** The daemon's file, whose path may start at the daemon's folder; or its command line. */
  Optional<ConfigSource> source() {
    String name = status.get("configuration").asText();
    if (name.equals(ConfigSource.COMMAND_LINE)) {
      List<Json> rows = status.get("interfaces").items();
      return Optional.of(
          ConfigSource.ofInterfaces(
              rows.stream().map(row -> row.get("interface").asText()).toList()));
    }
    return Optional.of(process().resolve("cwd").resolve(name))
        .filter(Files::isReadable)
        .map(ConfigSource::ofFile);
  }

  /** True as well if that is hidden. The files under /proc/PID/net belong to the namespace. */
  boolean sharesNamespace() {
    try {
      return Files.getAttribute(process().resolve("net/dev"), "unix:ino")
          .equals(Files.getAttribute(Path.of("/proc/self/net/dev"), "unix:ino"));
    } catch (IOException hidden) {
      return true;
    }
  }

  private Path process() {
    return Path.of("/proc", status.get("pid").asText());
  }

  void examine() {
    status.get("warnings").items().forEach(this::warning);
    boolean linked = !status.get("neighbors").asText().equals("0");
    for (Json link : neighbors.items()) {
      if (link.get("state").asText().equals("one-way")) {
        findings.problem(
            "one-way-link",
            "%s on %s is heard but does not hear this node; run weft doctor there, and check the keys and antennas"
                .formatted(name(link, "neighbor"), link.get("interface").asText()));
      }
    }
    for (Json other : status.get("mismatches").items()) {
      boolean mode = other.get("differsIn").asText().equals("mode");
      findings.add(
          Level.WARNING,
          "mode-mismatch",
          "%s runs %s %s, so plain ETX routes to it; give both nodes the same"
              .formatted(
                  name(other, "node"),
                  other.get("mode").asText(),
                  mode ? "and this node " + status.get("mode").asText() : "with other settings"));
    }
    if (!linked && findings.healthy()) {
      findings.problem(
          "no-neighbors",
          "no neighbour is heard; check the channel, the network name, and that one is running"
              + (status.get("interfaces").items().stream()
                      .anyMatch(row -> row.get("address").asText().contains(":"))
                  ? ". Without an IPv4 address, an interface hears neither olsrd nor a Weft that lacks link-local links"
                  : ""));
    }
  }

  private void warning(Json row) {
    String kind = row.get("kind").asText();
    long age = Math.round(Double.parseDouble(row.get("ageSeconds").asText()));
    String text = row.get("text").asText() + (age > FRESH_SECONDS ? " (" + age + " s ago)" : "");
    if (!SEEN_AFRESH.contains(kind)) {
      boolean grave =
          age <= FRESH_SECONDS && REPEATED_PROBLEMS.contains(kind) && !routesDespite(kind);
      findings.add(grave ? Level.PROBLEM : Level.WARNING, kind, text);
    }
  }

  /** A permissive node accepts any key, and ETX joins nodes whose mode settings differ. */
  private boolean routesDespite(String kind) {
    return switch (kind) {
      case "key-mismatch" -> status.get("authentication").asText().equals("permissive");
      case "mode-mismatch" ->
          status.get("mismatches").items().stream()
              .anyMatch(row -> row.get("differsIn").asText().equals("parameters"));
      default -> false;
    };
  }

  private static String name(Json row, String key) {
    Json name = row.get(key + "Name");
    return row.get(key).asText() + (name.present() ? " (" + name.asText() + ")" : "");
  }
}
