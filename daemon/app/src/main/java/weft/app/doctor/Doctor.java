package weft.app.doctor;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import weft.app.config.ConfigSource;
import weft.app.config.Configuration;
import weft.app.control.ControlClient;
import weft.app.control.DefaultPaths;
import weft.app.doctor.Findings.Level;
import weft.core.settings.SettingsException;

/** One examination: the configuration, the daemon if it answers, and the host. */
public final class Doctor {
  private final Findings findings = new Findings();

  private Doctor() {}

  /**
   * Examines this network namespace.
   *
   * @param given the configuration, unless it is to be the daemon's or else the default file
   * @param clients makes the client, given the socket to use if the operator has named none
   */
  public static Findings examine(
      Optional<ConfigSource> given, Function<Path, ControlClient> clients) {
    Doctor doctor = new Doctor();
    doctor.run(given, clients);
    return doctor.findings;
  }

  private void run(Optional<ConfigSource> given, Function<Path, ControlClient> clients) {
    Optional<Configuration> configuration = given.flatMap(this::load);
    Path socket = configuration.map(c -> c.control().socket()).orElseGet(DefaultPaths::socketHere);
    Optional<DaemonCheck> daemon = DaemonCheck.ask(clients.apply(socket), findings);
    if (given.isEmpty()) {
      configuration =
          daemon.isPresent() ? daemon.get().source().flatMap(this::load) : loadDefaultFile();
    }
    HostCheck host = new HostCheck(findings, daemon.isPresent());
    if (daemon.isPresent() && !daemon.get().sharesNamespace()) {
      findings.add(
          Level.UNCHECKED, "host", "the daemon is in another network namespace; run this there");
    } else if (configuration.isPresent()) {
      host.examine(configuration.get());
    } else {
      findings.add(
          Level.UNCHECKED,
          "host",
          "the mesh interfaces are unknown; give --config with a valid file, or their names");
    }
    daemon.ifPresent(DaemonCheck::examine);
  }

  private Optional<Configuration> loadDefaultFile() {
    return Optional.of(ConfigSource.DEFAULT_FILE)
        .filter(Files::exists)
        .map(ConfigSource::ofFile)
        .flatMap(this::load);
  }

  private Optional<Configuration> load(ConfigSource source) {
    try {
      return Optional.of(source.load());
    } catch (SettingsException mistake) {
      findings.problem("configuration", String.valueOf(mistake.getMessage()));
      return Optional.empty();
    }
  }
}
