package weft.core.config;

import com.typesafe.config.Config;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.NetInterface;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.settings.Settings;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.core.wire.Layout;

/** Everything that configures a router; {@code reference.conf} explains each value. */
public record RouterSettings(
    String modeName,
    ModePlugin.Setup mode,
    Config modeSection,
    @Nullable Address routerId,
    String name,
    List<InterfaceSettings> interfaces,
    List<Scope> announce,
    Set<Traits.Measure> measures,
    Olsr olsr,
    Healing healing,
    ImportFilter imports,
    AuthSettings auth,
    Limits limits,
    List<Prefix> addressFrom) {

  /** The settings of a node that gives itself no address. */
  public RouterSettings(
      String modeName,
      ModePlugin.Setup mode,
      Config modeSection,
      @Nullable Address routerId,
      String name,
      List<InterfaceSettings> interfaces,
      List<Scope> announce,
      Set<Traits.Measure> measures,
      Olsr olsr,
      Healing healing,
      ImportFilter imports,
      AuthSettings auth,
      Limits limits) {
    this(
        modeName,
        mode,
        modeSection,
        routerId,
        name,
        interfaces,
        announce,
        measures,
        olsr,
        healing,
        imports,
        auth,
        limits,
        List.of());
  }

  /** The {@code olsr} section; a null layout is detected. */
  public record Olsr(
      @Nullable Layout layout, int willingness, int mprCoverage, long helloNanos, long tcNanos) {}

  /** The {@code healing} section. */
  public record Healing(long probeNanos, long timeoutNanos, long routePauseNanos) {}

  /** The {@code limits} section. */
  public record Limits(int nodes, int neighbors, int prefixes, int links, int advertBytes) {}

  /**
   * Checks the sections of all modes, not only of the one chosen.
   *
   * @param files gives the text of a key file, or throws an UncheckedIOException
   */
  public static RouterSettings read(Settings root, Catalog catalog, UnaryOperator<String> files) {
    ModePlugin plugin = root.get("mode", text -> modeNamed(text, catalog));
    for (ModePlugin other : catalog.modes().values()) {
      Config defaults = Settings.of(catalog.defaults()).ofPlugin(other.name()).config();
      if (!other.name().equals(plugin.name())
          && !root.ofPlugin(other.name()).config().equals(defaults)) {
        other.configure(root.ofPlugin(other.name()));
      }
    }
    ModePlugin.Setup mode = plugin.configure(root.ofPlugin(plugin.name()));
    Set<Traits.Measure> measures = EnumSet.noneOf(Traits.Measure.class);
    measures.addAll(mode.traits().needs());
    measures.addAll(root.list("measure", text -> Values.choice(text, Traits.Measure.class)));
    Limits limits = limits(root.section("limits"));
    List<Scope> announce = root.list("announce", RouterSettings::announcement);
    if (announce.size() > limits.prefixes()) {
      throw root.error("announce", "more than limits.prefixes; announce fewer, shorter prefixes");
    }
    return new RouterSettings(
        plugin.name(),
        mode,
        root.ofPlugin(plugin.name()).config(),
        root.optional("router-id", RouterSettings::routerId).orElse(null),
        root.optional("name", RouterSettings::name).orElse(""),
        InterfaceSettings.readAll(root),
        announce,
        measures,
        olsr(root.section("olsr")),
        healing(root.section("healing")),
        ImportFilter.read(root.section("import")),
        AuthSettings.read(root.section("auth"), files),
        limits,
        addressFrom(root, mode));
  }

  public boolean measures(Traits.Measure measure) {
    return measures.contains(measure);
  }

  /** Whether the mode floods and keeps no topology. */
  public boolean onDemand() {
    return mode.traits().reach() == Traits.Reach.ON_DEMAND;
  }

  /** Whether an interface has links over IPv6. A mode that routes on demand speaks only IPv4. */
  public boolean linkLocal(InterfaceSettings entry) {
    return entry.linkLocal() && !onDemand();
  }

  /** Whether an interface can do without IPv4. One whose entry asks for an address waits for it. */
  public boolean needsNoIpv4(InterfaceSettings entry) {
    return linkLocal(entry) && entry.address() == null && entry.label() == null;
  }

  /**
   * The device with the address that the mesh knows it by in front, or with none if it has none.
   */
  public NetInterface meshDevice(InterfaceSettings entry, NetInterface found) {
    NetInterface device = entry.narrow(found, imports);
    Address linkLocal = device.linkLocal();
    return device.hasIpv4() || linkLocal == null || !needsNoIpv4(entry)
        ? device
        : device.withAddresses(List.of(linkLocal));
  }

  /** Why {@link #meshDevice} leaves a device no address, and the cure. */
  public String noAddress(InterfaceSettings entry, String device) {
    return needsNoIpv4(entry)
        ? device
            + " has no routable IPv4 address and no IPv6 link-local one, so it is not used yet; enable IPv6 on it, or give it either"
        : entry.noAddress(device);
  }

  private static List<Prefix> addressFrom(Settings root, ModePlugin.Setup mode) {
    List<Prefix> pools = root.list("address-from", RouterSettings::pool);
    if (pools.stream().map(Prefix::v6).distinct().count() < pools.size()) {
      throw root.error(
          "address-from", "a node takes one address of each family; keep one prefix of each");
    }
    if (!pools.isEmpty() && mode.traits().reach() == Traits.Reach.ON_DEMAND) {
      throw root.error(
          "address-from",
          "this mode floods no topology, so two nodes could keep one address; remove the setting");
    }
    return pools;
  }

  private static Prefix pool(String text) {
    Prefix pool = Prefix.parse(text);
    int spare = pool.network().bitLength() - pool.length();
    boolean unicast = pool.routable() && (pool.v6() || pool.network().toInt() >>> 28 < 14);
    if (pool.length() < 8 || spare < 2 || !unicast) {
      throw new IllegalArgumentException(
          text
              + " cannot hold the nodes' addresses; write a prefix like 10.77.0.0/16 or fd77::/64");
    }
    return pool;
  }

  private static ModePlugin modeNamed(String text, Catalog catalog) {
    ModePlugin plugin = catalog.modes().get(text.toLowerCase(Locale.ROOT));
    if (plugin == null) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a mode; " + Spelling.cure(text, catalog.modes().keySet()));
    }
    return plugin;
  }

  private static Olsr olsr(Settings section) {
    return new Olsr(
        section.text("lq-layout").equalsIgnoreCase("auto")
            ? null
            : section.get("lq-layout", RouterSettings::layout),
        section.integer("willingness", 0, 7),
        section.integer("mpr-coverage", 1, 100),
        section.duration("hello-interval", Duration.ofMillis(100), Duration.ofMinutes(1)).toNanos(),
        section.duration("tc-interval", Duration.ofMillis(500), Duration.ofMinutes(2)).toNanos());
  }

  private static Layout layout(String text) {
    return switch (text.toLowerCase(Locale.ROOT).replace('-', '_')) {
      case "etx_ff", "etx_float", "etx_fpm" -> Layout.ETX_FF;
      case "etx_ffeth" -> Layout.ETX_FFETH;
      case "rfc3626" -> Layout.RFC3626;
      default ->
          throw new IllegalArgumentException(
              "\""
                  + text
                  + "\" is unknown; "
                  + Spelling.cure(text, List.of("auto", "etx_ff", "etx_ffeth", "rfc3626")));
    };
  }

  private static Healing healing(Settings section) {
    Duration probe = section.duration("probe-interval", Duration.ZERO, Duration.ofSeconds(1));
    if (!probe.isZero() && probe.toMillis() < 10) {
      throw section.error("probe-interval", "too short; write at least 10 ms, or 0 for no probes");
    }
    return new Healing(
        probe.toNanos(),
        section.duration("timeout", Duration.ofMillis(30), Duration.ofSeconds(30)).toNanos(),
        section.duration("route-pause", Duration.ZERO, Duration.ofSeconds(30)).toNanos());
  }

  private static Limits limits(Settings section) {
    return new Limits(
        section.integer("nodes", 2, 1_000_000),
        section.integer("neighbors", 1, 20_000),
        section.integer("prefixes", 1, 2_000_000),
        section.integer("links", 2, 5_000_000),
        section.integer("advertisement-mib", 1, 1024) << 20);
  }

  static Address v4(String text) {
    Address address = Address.parse(text);
    if (address.v6()) {
      throw new IllegalArgumentException("OLSR runs over IPv4; write an address like 10.77.0.1");
    }
    return address;
  }

  private static Address routerId(String text) {
    Address id = v4(text);
    if (!Prefix.host(id).routable()) {
      throw new IllegalArgumentException(
          text + " cannot be routed to; write one of this node's mesh addresses");
    }
    return id;
  }

  private static String name(String text) {
    if (!text.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,62}") || text.matches("[0-9.]+")) {
      throw new IllegalArgumentException(
          "not a host name; write up to 63 letters, digits, dots, hyphens and underscores");
    }
    return text;
  }

  private static Scope announcement(String text) {
    Scope scope = Scope.parse(text);
    if (!scope.destination().routable()) {
      throw new IllegalArgumentException(
          text + " is loopback, multicast or link-local, which no node would route; remove it");
    }
    return scope;
  }
}
