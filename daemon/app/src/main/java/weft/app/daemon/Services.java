package weft.app.daemon;

import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import weft.app.config.Configuration;
import weft.app.log.Journal;
import weft.app.plugin.DaemonAccess;
import weft.app.plugin.ServicePlugin;
import weft.app.server.ControlServer;

/** The control socket and the plugins' services. One that will not start never stops routing. */
final class Services {
  private final DaemonAccess daemon;
  private final Journal journal;
  private final Map<String, Closeable> running = new HashMap<>();
  private Map<String, Wanted> wanted = Map.of();

  /** A service, and what it was configured from. */
  private record Wanted(Object settings, ServicePlugin.Service service) {}

  Services(DaemonAccess daemon, Journal journal) {
    this.daemon = daemon;
    this.journal = journal;
  }

  /** Restarts those whose settings have changed. */
  synchronized void configure(Configuration configuration) {
    Map<String, Wanted> next = new TreeMap<>();
    Configuration.Control control = configuration.control();
    next.put(
        "control",
        new Wanted(
            control,
            access -> new ControlServer(control.socket(), control.group(), access, journal)));
    configuration
        .services()
        .forEach((name, section) -> next.put(name, new Wanted(section.written(), section.value())));
    wanted.forEach(
        (name, old) -> {
          Wanted successor = next.get(name);
          if (successor == null || !successor.settings().equals(old.settings())) {
            stop(name);
          }
        });
    wanted = next;
    startMissing();
  }

  /** Tries those that have not started. */
  synchronized void startMissing() {
    wanted.forEach(
        (name, each) -> {
          try {
            if (!running.containsKey(name)) {
              running.put(name, each.service().start(daemon));
            }
          } catch (IOException refused) {
            journal.warn("service", refused.getMessage() + " (routing goes on)");
          } catch (RuntimeException | LinkageError fault) {
            journal.fault(fault);
          }
        });
  }

  synchronized void close() {
    wanted.keySet().forEach(this::stop);
    wanted = Map.of();
  }

  private void stop(String name) {
    Closeable service = running.remove(name);
    try {
      if (service != null) {
        service.close();
      }
    } catch (IOException | RuntimeException failed) {
      journal.warn("service", "the " + name + " service did not close cleanly: " + failed);
    }
  }
}
