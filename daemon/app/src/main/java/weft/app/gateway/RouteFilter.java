package weft.app.gateway;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import weft.core.config.InterfaceSettings;
import weft.core.net.Prefix;
import weft.core.settings.Settings;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.linux.HostRoute;

/** One entry of {@code redistribute}: which of the host's routes are announced. */
public record RouteFilter(
    Prefix within,
    int minLength,
    int maxLength,
    int table,
    Optional<Integer> protocol,
    Optional<Pattern> interfaces) {
  static final int MAIN_TABLE = 254;

  /** The numbers of linux/rtnetlink.h, by the names that {@code ip route} shows. */
  private static final Map<String, Integer> PROTOCOLS =
      Map.of(
          "kernel", 2, "boot", 3, "static", 4, "ra", 9, "zebra", 11, "bird", 12, "dhcp", 16,
          "babel", 42, "bgp", 186, "ospf", 188);

  public static RouteFilter read(Settings filter) {
    filter.allowOnly(
        List.of("within", "min-length", "max-length", "table", "protocol", "interface"));
    Prefix within = filter.get("within", Prefix::parse);
    int bits = within.network().bitLength();
    int max = filter.has("max-length") ? filter.integer("max-length", within.length(), bits) : bits;
    // Nobody becomes a gateway by accident: a default route has to be asked for.
    int min = filter.has("min-length") ? filter.integer("min-length", 0, max) : Math.min(1, max);
    return new RouteFilter(
        within,
        min,
        max,
        filter.optional("table", RouteFilter::tableNumber).orElse(MAIN_TABLE),
        filter.optional("protocol", RouteFilter::protocolNumber),
        filter.optional("interface", InterfaceSettings::glob));
  }

  public boolean matches(HostRoute route) {
    Prefix destination = route.scope().destination();
    String device = route.interfaceName();
    return route.table() == table
        && within.contains(destination)
        && destination.routable()
        && destination.length() >= minLength
        && destination.length() <= maxLength
        // A blackhole may stand for an aggregate, but is no way to the internet.
        && (route.forwards() || destination.length() > 0)
        && protocol.map(number -> number == route.protocol()).orElse(true)
        && interfaces.map(glob -> device != null && glob.matcher(device).matches()).orElse(true);
  }

  private static int tableNumber(String text) {
    return text.equalsIgnoreCase("main") ? MAIN_TABLE : Values.integer(text, 1, Integer.MAX_VALUE);
  }

  private static int protocolNumber(String text) {
    if (text.matches("[0-9]+")) {
      return Values.integer(text, 0, 255);
    }
    Integer number = PROTOCOLS.get(text.toLowerCase(Locale.ROOT));
    if (number == null) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a route protocol; " + Spelling.cure(text, PROTOCOLS.keySet()));
    }
    return number;
  }
}
