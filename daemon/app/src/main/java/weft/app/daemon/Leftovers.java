package weft.app.daemon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import weft.app.config.ConfigSource;
import weft.app.config.Configuration;
import weft.app.control.DefaultPaths;
import weft.app.log.Journal;
import weft.app.server.ControlServer;
import weft.app.state.StateDirectory;
import weft.core.config.Catalog;
import weft.core.report.Refusal;
import weft.core.settings.Settings;
import weft.core.settings.SettingsException;
import weft.linux.Kernel;
import weft.linux.KernelSettings;
import weft.linux.RouteSelection;

/** What a daemon that did not stop in order has left in the kernel. */
public final class Leftovers {
  private Leftovers() {}

  /**
   * Returns whether there were routes. The protocol number is the recorded one or the file's, and
   * never a guess, since any other may belong to another program.
   */
  public static boolean remove(Path file) {
    Optional<Configuration> configuration = usable(file);
    Path socket =
        configuration.map(own -> own.control().socket()).orElseGet(DefaultPaths::socketHere);
    if (ControlServer.inUse(socket)) {
      throw Refusal.failed("weft is running at " + socket + "; stop it, and it cleans up itself");
    }
    OwnProcess.keepFilesPrivate();
    Journal journal = new Journal();
    StateDirectory state =
        new StateDirectory(
            configuration.map(Configuration::stateDir).orElse(DefaultPaths.here().stateDir()),
            journal);
    Optional<KernelSettings> settings =
        state
            .protocol()
            .map(Leftovers::withProtocol)
            .or(() -> configuration.map(Configuration::kernel));
    if (settings.isEmpty()) {
      return false;
    }
    Kernel kernel =
        Kernel.open(
            settings.get(),
            RouteSelection.NONE,
            state.kernelStore(),
            Kernel.Listener.ofNotices(journal::publish));
    kernel.close(false);
    return kernel.adopted();
  }

  /** A mistake in the file is the usual reason why no next run has adopted the routes. */
  private static Optional<Configuration> usable(Path file) {
    try {
      return Optional.of(ConfigSource.ofFile(file).load());
    } catch (SettingsException mistake) {
      System.out.println(
          "cannot use " + file + ", so going by the state in " + DefaultPaths.here().stateDir());
      return Optional.empty();
    }
  }

  private static KernelSettings withProtocol(String number) {
    Config defaults = Catalog.load(Leftovers.class.getClassLoader()).defaults();
    return KernelSettings.read(
        Settings.over(defaults, ConfigFactory.parseMap(Map.of("kernel.protocol", number))));
  }
}
