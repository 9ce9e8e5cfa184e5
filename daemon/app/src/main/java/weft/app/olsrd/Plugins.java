package weft.app.olsrd;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import weft.app.gateway.GatewaySettings;
import weft.app.hosts.HostsSettings;
import weft.app.olsrd.Draft.Loss;
import weft.core.net.Address;
import weft.core.net.Prefix;

/** Carries over the LoadPlugin blocks whose work Weft does itself. */
final class Plugins {
  private static final String HOSTS_FILE = "/run/weft/hosts/mesh";
  private static final Pattern LIBRARY = Pattern.compile("^.*/|olsrd_|\\.(so|dll).*$");

  private final Draft draft;
  private final Config defaults;
  private final Set<String> filters = new LinkedHashSet<>();
  private final Set<String> targets = new LinkedHashSet<>();

  private Plugins(Draft draft, Config defaults) {
    this.draft = draft;
    this.defaults = defaults;
  }

  /** The defaults tell which of Weft's plugins are installed. */
  static void translate(List<Statement> file, Draft draft, Config defaults) {
    Plugins plugins = new Plugins(draft, defaults);
    file.stream().filter(block -> block.is("LoadPlugin")).forEach(plugins::plugin);
    draft.setAll("redistribute", "[]", plugins.filters);
    draft.setAll("gateway.targets", "[]", plugins.targets);
  }

  private void plugin(Statement block) {
    switch (LIBRARY.matcher(block.text().toLowerCase(Locale.ROOT)).replaceAll("")) {
      case "nameservice" -> names(block);
      case "dyn_gw", "dyn_gw_plain" -> gateway(block);
      case "httpinfo" -> listener(block, "http", 1978);
      case "netjson" -> listener(block, "netjson", 2005);
      case "jsoninfo" -> listener(block, "jsoninfo", 9090);
      case "txtinfo" -> listener(block, "txtinfo", 2006);
      case "secure" ->
          draft.lose(
              Loss.BLOCKING,
              block,
              "Weft signs packets in its own way (auth.keys); remove it there");
      case "arprefresh" -> draft.lose(Loss.NEEDLESS, block, "Weft makes ARP retry sooner instead");
      case "watchdog" -> draft.lose(Loss.NEEDLESS, block, "Weft feeds systemd's watchdog");
      default -> draft.drop(block, "Weft has no such plugin, but relays other nodes' messages");
    }
  }

  private static String key(Statement parameter) {
    return parameter.values().get(0).strip().toLowerCase(Locale.ROOT);
  }

  private void names(Statement block) {
    String theirs = "/var/run/hosts_olsr";
    String suffix = "";
    for (Statement parameter : block.body()) {
      String value = parameter.text();
      switch (key(parameter)) {
        case "name" -> {
          if (draft.has("name")) {
            draft.drop(parameter, "a node has one name");
          } else if (HostsSettings.isHostName(value) && value.length() < 64) {
            draft.set("name", Draft.quote(value));
          } else {
            draft.drop(parameter, "a name has up to 63 letters, digits, dots and hyphens");
          }
        }
        case "suffix" -> suffix = parameter.read(HostsSettings::suffix);
        case "hosts-file" -> theirs = value;
        case "sighup-pid-file" ->
            draft.drop(parameter, "Weft signals nobody; give dnsmasq hostsdir=/run/weft/hosts");
        default -> draft.drop(parameter, "Weft announces and lists node names only");
      }
    }
    draft.set("hosts.file", Draft.quote(HOSTS_FILE), "the service may not write " + theirs);
    draft.set("hosts.suffix", Draft.quote(suffix));
  }

  private void gateway(Statement block) {
    List<Prefix> networks = new ArrayList<>();
    List<Statement> pings = new ArrayList<>();
    for (Statement parameter : block.body()) {
      switch (key(parameter)) {
        case "hna" -> networks.add(parameter.prefix(parameter.text()));
        case "ping" -> pings.add(parameter);
        default -> draft.drop(parameter, "the gateway section has Weft's own check");
      }
    }
    if (networks.isEmpty()) {
      networks.add(Prefix.all(false));
    }
    for (Prefix network : networks) {
      filters.add(
          "{ within = " + Draft.quote(network) + ", max-length = " + network.length() + " }");
    }
    for (Statement ping : pings) {
      if (!networks.contains(Prefix.all(false)) || !Prefix.host(ping.v4()).routable()) {
        draft.drop(ping, "Weft pings only hosts beyond the uplink, for a default route");
      } else if (targets.size() < GatewaySettings.MAX_TARGETS) {
        targets.add(Draft.quote(ping.v4()));
      } else if (!targets.contains(Draft.quote(ping.v4()))) {
        draft.drop(ping, "Weft pings at most " + GatewaySettings.MAX_TARGETS + " hosts");
      }
    }
  }

  /** As in olsrd, only this host is served unless the block names other clients. */
  private void listener(Statement block, String section, int usualPort) {
    if (!defaults.hasPath(section)) {
      draft.drop(block, "Weft's status plugin is not installed");
      return;
    }
    int port = usualPort;
    Address address = Address.ANY;
    Prefix loopback = Prefix.parse("127.0.0.0/8");
    Set<Prefix> clients = new LinkedHashSet<>(List.of(loopback));
    for (Statement parameter : block.body()) {
      switch (key(parameter)) {
        case "port" -> port = parameter.integer(1, 65_535);
        case "listen" -> address = parameter.read(Address::parse);
        case "net" -> clients.add(parameter.prefix(parameter.text()));
        case "accept", "host" -> {
          Address client = parameter.read(Address::parse);
          clients.add(client.equals(Address.ANY) ? Prefix.all(false) : Prefix.host(client));
        }
        default -> draft.drop(parameter, "Weft has no such setting");
      }
    }
    boolean local = clients.stream().allMatch(loopback::contains);
    String host = address.v6() ? "[" + address + "]" : address.toString();
    draft.set(section + ".listen", Draft.quote((local ? "127.0.0.1" : host) + ":" + port));
    if (!local && !clients.contains(Prefix.all(false))) {
      draft.setAll(section + ".allow", "[]", clients.stream().map(Draft::quote).toList());
    }
  }
}
