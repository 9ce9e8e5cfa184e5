package weft.app.plugin;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import weft.core.settings.Settings;

/** Something that runs inside the daemon, such as a web server; a ServiceLoader finds it. */
public interface ServicePlugin {
  /** Its name, and the key of its section in its {@code reference.conf}. */
  String name();

  /** Checks its section, and opens nothing. Empty if the section leaves the service off. */
  Optional<Service> configure(Settings section);

  /** A configured service. */
  interface Service {
    /**
     * Starts it on threads of its own. It is closed when the daemon ends or the section changes.
     * After an exception, whose message names the cause and the cure, the daemon warns, routes on,
     * and tries again a little later.
     */
    Closeable start(DaemonAccess daemon) throws IOException;
  }
}
