package weft.app.doctor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import weft.app.config.ConfigSource;
import weft.app.control.ControlClient;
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

  private final Tree status;
  private final Tree neighbors;
  private final Findings findings;

  private DaemonCheck(Tree status, Tree neighbors, Findings findings) {
    this.status = status;
    this.neighbors = neighbors;
    this.findings = findings;
  }

  static Optional<DaemonCheck> ask(ControlClient client, Findings findings) {
    try {
      Tree status = new Tree(client.call(Request.of("show status")));
      Tree neighbors = new Tree(client.call(Request.of("show neighbors")));
      return Optional.of(new DaemonCheck(status, neighbors.get("neighbors"), findings));
    } catch (Refusal silent) {
      findings.problem("no-daemon", String.valueOf(silent.getMessage()));
      return Optional.empty();
    }
  }

  /** The daemon's file, whose path may start at the daemon's folder; or its command line. */
  Optional<ConfigSource> source() {
    String name = status.get("configuration").text();
    if (name.equals(ConfigSource.COMMAND_LINE)) {
      List<Tree> rows = status.get("interfaces").items();
      return Optional.of(
          ConfigSource.ofInterfaces(
              rows.stream().map(row -> row.get("interface").text()).toList()));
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
    return Path.of("/proc", status.get("pid").text());
  }

  void examine() {
    status.get("warnings").items().forEach(this::warning);
    boolean linked = !status.get("neighbors").text().equals("0");
    for (Tree link : neighbors.items()) {
      if (link.get("state").text().equals("one-way")) {
        findings.problem(
            "one-way-link",
            "%s on %s is heard but does not hear this node; run weft doctor there, and check the keys and antennas"
                .formatted(name(link, "neighbor"), link.get("interface").text()));
      }
    }
    for (Tree other : status.get("mismatches").items()) {
      boolean mode = other.get("differsIn").text().equals("mode");
      findings.add(
          Level.WARNING,
          "mode-mismatch",
          "%s runs %s %s, so plain ETX routes to it; give both nodes the same"
              .formatted(
                  name(other, "node"),
                  other.get("mode").text(),
                  mode ? "and this node " + status.get("mode").text() : "with other settings"));
    }
    if (!linked && findings.healthy()) {
      findings.problem(
          "no-neighbors",
          "no neighbour is heard; check the channel, the network name, and that one is running"
              + (status.get("interfaces").items().stream()
                      .anyMatch(row -> row.get("address").text().contains(":"))
                  ? ". Without an IPv4 address, an interface hears neither olsrd nor a Weft that lacks link-local links"
                  : ""));
    }
  }

  private void warning(Tree row) {
    String kind = row.get("kind").text();
    long age = Math.round(Double.parseDouble(row.get("ageSeconds").text()));
    String text = row.get("text").text() + (age > FRESH_SECONDS ? " (" + age + " s ago)" : "");
    if (!SEEN_AFRESH.contains(kind)) {
      boolean grave =
          age <= FRESH_SECONDS && REPEATED_PROBLEMS.contains(kind) && !routesDespite(kind);
      findings.add(grave ? Level.PROBLEM : Level.WARNING, kind, text);
    }
  }

  /** A permissive node accepts any key, and ETX joins nodes whose mode settings differ. */
  private boolean routesDespite(String kind) {
    return switch (kind) {
      case "key-mismatch" -> status.get("authentication").text().equals("permissive");
      case "mode-mismatch" ->
          status.get("mismatches").items().stream()
              .anyMatch(row -> row.get("differsIn").text().equals("parameters"));
      default -> false;
    };
  }

  private static String name(Tree row, String key) {
    Tree name = row.get(key + "Name");
    return row.get(key).text() + (name.present() ? " (" + name.text() + ")" : "");
  }
}
