package weft.app.config;

import com.typesafe.config.Config;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.app.gateway.GatewaySettings;
import weft.app.gateway.RouteFilter;
import weft.app.log.LogLevel;
import weft.app.plugin.ServicePlugin;
import weft.core.config.RouterSettings;
import weft.core.spectrum.SourcePlugin;
import weft.linux.KernelSettings;

/**
 * A whole configuration that has passed every check.
 *
 * @param written what the operator wrote, without the defaults
 * @param sources by plugin name, as are the services
 */
public record Configuration(
    Config written,
    RouterSettings router,
    KernelSettings kernel,
    Path stateDir,
    Control control,
    LogLevel logLevel,
    Duration restartHold,
    List<RouteFilter> redistribute,
    GatewaySettings gateway,
    Map<String, Section<List<SourcePlugin.Source>>> sources,
    Map<String, Section<ServicePlugin.Service>> services) {

  /** The {@code control} section. */
  public record Control(Path socket, Optional<String> group) {}
}
