package weft.core.config;

import java.util.List;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.settings.Settings;

/** Which announcements a node routes to. */
public record ImportFilter(List<Prefix> allow, List<Prefix> deny, List<Prefix> gateways) {
  static ImportFilter read(Settings section) {
    return new ImportFilter(
        section.list("allow", Prefix::parse),
        section.list("deny", Prefix::parse),
        section.list("gateways", Prefix::parse));
  }

  /** A router ID is subject to this alone, so that {@code allow} need not list the nodes. */
  public boolean denies(Address address) {
    return covered(deny, Prefix.host(address));
  }

  /** Whether an announced prefix, or a node's further address, passes. */
  public boolean accepts(Address announcer, Scope scope) {
    Prefix prefix = scope.destination();
    // Half of IPv4, or 2000::/3, is a default route by another name.
    if (prefix.length() <= (prefix.v6() ? 3 : 1)) {
      return covered(gateways, Prefix.host(announcer));
    }
    return !covered(deny, prefix) && (allow.isEmpty() || covered(allow, prefix));
  }

  private static boolean covered(List<Prefix> ranges, Prefix prefix) {
    for (Prefix range : ranges) {
      if (range.contains(prefix)) {
        return true;
      }
    }
    return false;
  }
}
