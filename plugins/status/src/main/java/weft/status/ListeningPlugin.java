package weft.status;

import java.util.Optional;
import weft.app.plugin.ServicePlugin;
import weft.core.settings.Settings;
import weft.status.facts.Reports;
import weft.status.server.Listening;
import weft.status.server.Server;
import weft.status.server.Site;

/** A service whose section has {@code listen} and {@code allow}. */
abstract class ListeningPlugin implements ServicePlugin {
  private final String name;

  ListeningPlugin(String name) {
    this.name = name;
  }

  abstract Site site(Reports reports);

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<Service> configure(Settings section) {
    Listening listening = Listening.read(name, section);
    return listening.addresses().isEmpty()
        ? Optional.empty()
        : Optional.of(daemon -> Server.start(listening, () -> site(Reports.of(daemon))));
  }
}
