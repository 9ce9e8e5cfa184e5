package weft.status.server;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.settings.Settings;
import weft.core.settings.Values;

/**
 * Where a service listens, and to whom.
 *
 * @param allowed empty for everybody
 */
public record Listening(String service, List<InetSocketAddress> addresses, List<Prefix> allowed) {
  private static final Pattern FORM = Pattern.compile("(?:(\\[.*]|[^:]*):)?\\h*([0-9]+)");

  public static Listening read(String service, Settings section) {
    return new Listening(
        service,
        section.list("listen", Listening::address).stream().distinct().toList(),
        section.list("allow", Prefix::parse));
  }

  boolean allows(InetAddress client) {
    Address address = Address.of(client.getAddress());
    return allowed.isEmpty() || allowed.stream().anyMatch(prefix -> prefix.contains(address));
  }

  /** Names are never looked up: a router has no name service before it has routes. */
  private static InetSocketAddress address(String text) {
    Matcher form = FORM.matcher(text);
    String cure = "; write an address and a port, like \"127.0.0.1:8080\" or \"[::]:8080\"";
    if (!form.matches()) {
      throw new IllegalArgumentException("\"" + text + "\" is no place to listen" + cure);
    }
    int port = Values.integer(form.group(2), 1, 65_535);
    String host = Objects.requireNonNullElse(form.group(1), "localhost").strip();
    try {
      Address address =
          Address.parse(
              host.equalsIgnoreCase("localhost") ? "127.0.0.1" : host.replaceAll("^\\[|]$", ""));
      return new InetSocketAddress(InetAddress.getByAddress(address.toBytes()), port);
    } catch (IllegalArgumentException | UnknownHostException notAnAddress) {
      throw new IllegalArgumentException("\"" + host + "\" is not an address" + cure, notAnAddress);
    }
  }
}
