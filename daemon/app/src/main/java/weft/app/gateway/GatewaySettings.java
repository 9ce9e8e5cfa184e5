package weft.app.gateway;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.settings.Settings;

/** The {@code gateway} section, whose keys {@code reference.conf} explains. */
public record GatewaySettings(
    List<Address> targets,
    Optional<String> uplink,
    Duration interval,
    int misses,
    int answers,
    boolean detour) {
  public static final int MAX_TARGETS = 16;

  public static GatewaySettings read(Settings gateway) {
    List<Address> targets = gateway.list("targets", GatewaySettings::target);
    if (targets.size() > MAX_TARGETS) {
      throw gateway.error("targets", "too many; list at most " + MAX_TARGETS);
    }
    if (targets.isEmpty() && gateway.has("interface")) {
      throw gateway.error(
          "interface", "there is nothing to ping; list addresses beyond it in gateway.targets");
    }
    return new GatewaySettings(
        targets.stream().distinct().toList(),
        gateway.optional("interface", name -> name),
        gateway.duration("interval", Duration.ofMillis(100), Duration.ofMinutes(1)),
        gateway.integer("misses", 1, 100),
        gateway.integer("answers", 1, 100),
        gateway.flag("detour"));
  }

  private static Address target(String text) {
    Address address = Address.parse(text);
    if (!Prefix.host(address).routable()) {
      throw new IllegalArgumentException(
          text + " cannot lie beyond an uplink; name a host on the far side");
    }
    return address;
  }
}
