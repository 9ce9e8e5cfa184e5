package weft.app.hosts;

import java.util.Optional;
import weft.app.plugin.ServicePlugin;
import weft.core.settings.Settings;

/** Keeps a hosts file while {@code hosts.file} is set. */
public final class HostsPlugin implements ServicePlugin {
  @Override
  public String name() {
    return "hosts";
  }

  @Override
  public Optional<Service> configure(Settings section) {
    return HostsSettings.read(section)
        .map(settings -> daemon -> HostsService.start(settings, daemon));
  }
}
