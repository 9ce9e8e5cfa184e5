package weft.core.config;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.settings.Settings;
import weft.core.settings.Values;

/**
 * One entry of the {@code interfaces} section. What is null is left to be found out.
 *
 * @param label the alias name, such as "eth0:0", if the entry names one; the pattern is then "eth0"
 * @param address the range in which the interface's mesh address lies
 * @param peers where broadcasts go in place of the broadcast address, if not empty
 * @param linkLocal whether links may run over IPv6 where one end has no IPv4 address
 */
public record InterfaceSettings(
    String pattern,
    @Nullable LinkType type,
    @Nullable Channel channel,
    @Nullable Rate rate,
    int costPercent,
    @Nullable String radio,
    boolean region,
    @Nullable Address broadcast,
    @Nullable String label,
    @Nullable Prefix address,
    List<Address> peers,
    boolean linkLocal) {
  private static final List<String> KEYS =
      List.of(
          "type",
          "channel",
          "rate",
          "cost-factor",
          "radio",
          "region",
          "broadcast",
          "address",
          "peers",
          "link-local");
  private static final int MAX_NAME_LENGTH = 15;

  /** An entry that uses the interface's first address, and has no list of peers. */
  public InterfaceSettings(
      String pattern,
      @Nullable LinkType type,
      @Nullable Channel channel,
      @Nullable Rate rate,
      int costPercent,
      @Nullable String radio,
      boolean region,
      @Nullable Address broadcast) {
    this(
        pattern,
        type,
        channel,
        rate,
        costPercent,
        radio,
        region,
        broadcast,
        null,
        null,
        List.of(),
        true);
  }

  private static final int MAX_PEERS = 1000;

  /** Exact names first, then patterns, each in the order of the file. */
  static List<InterfaceSettings> readAll(Settings root) {
    List<InterfaceSettings> all = new ArrayList<>();
    Settings section = root.section("interfaces");
    List<String> names = new ArrayList<>(section.names());
    names.sort(Comparator.comparingInt(name -> section.line(ConfigUtil.joinPath(name))));
    for (String name : names) {
      if (KEYS.contains(name) && !section.isSection(name)) {
        throw section.error(
            name, "this belongs to one interface; write wlan0 { " + name + " = ... }");
      }
      read(section, name, name, all);
    }
    all.sort(Comparator.comparing(InterfaceSettings::isPattern));
    return List.copyOf(all);
  }

  private static void read(Settings parent, String key, String name, List<InterfaceSettings> all) {
    String path = ConfigUtil.joinPath(key);
    if (!name.matches("[^\\s/:\\p{Cntrl}]+|[^\\s/:*?\\p{Cntrl}]+:[^\\s/:*?\\p{Cntrl}]+")
        || name.replace("*", "").length() > MAX_NAME_LENGTH) {
      throw parent.error(
          path, "not an interface name; write up to 15 characters without spaces or /");
    }
    Settings entry = parent.section(path);
    // HOCON reads an unquoted eth0.10 as a section "10" inside "eth0".
    List<String> inner =
        entry.names().stream()
            .filter(part -> !KEYS.contains(part) && entry.isSection(ConfigUtil.joinPath(part)))
            .toList();
    List<String> known = new ArrayList<>(KEYS);
    known.addAll(inner);
    entry.allowOnly(known);
    if (inner.isEmpty() || entry.names().size() > inner.size()) {
      InterfaceSettings added = of(name, entry);
      for (InterfaceSettings other : all) {
        if (other.pattern.equals(added.pattern) && (other.label != null || added.label != null)) {
          throw parent.error(
              path,
              added.pattern
                  + " is named twice, but takes part with one address; announce the other");
        }
      }
      all.add(added);
    }
    inner.forEach(part -> read(entry, part, name + "." + part, all));
  }

  private static InterfaceSettings of(String name, Settings entry) {
    Rate rate = entry.optional("rate", Rate::parse).orElse(null);
    if (rate != null && rate.bitsPerSecond() < 1000) {
      throw entry.error("rate", "too low; write at least \"1 kbit/s\", or leave it out");
    }
    List<Address> peers =
        entry.has("peers") ? entry.list("peers", InterfaceSettings::peer) : List.of();
    if (peers.size() > MAX_PEERS) {
      throw entry.error("peers", "too many; list at most " + MAX_PEERS);
    }
    if (!peers.isEmpty() && entry.has("broadcast")) {
      throw entry.error("broadcast", "peers take the place of this address; keep one of the two");
    }
    return new InterfaceSettings(
        name.replaceFirst(":.*", ""),
        entry.optional("type", text -> Values.choice(text, LinkType.class)).orElse(null),
        entry.optional("channel", Channel::parse).orElse(null),
        rate,
        entry.has("cost-factor")
            ? (int) Math.round(100 * entry.number("cost-factor", 1, 500))
            : 100,
        entry.optional("radio", text -> text).orElse(null),
        entry.has("region") && entry.flag("region"),
        entry.optional("broadcast", RouterSettings::v4).orElse(null),
        name.contains(":") ? name : null,
        entry.optional("address", InterfaceSettings::range).orElse(null),
        peers.stream().distinct().toList(),
        !entry.has("link-local") || entry.flag("link-local"));
  }

  private static Address peer(String text) {
    Address peer = Address.parse(text);
    if (peer.v6() ? !peer.linkLocal() : !Prefix.host(peer).routable()) {
      throw new IllegalArgumentException(
          text + " cannot be a neighbour; write the peer's IPv4 or link-local address there");
    }
    return peer;
  }

  private static Prefix range(String text) {
    Prefix range = Prefix.parse(text);
    if (range.v6() || !range.routable()) {
      throw new IllegalArgumentException(
          text + " cannot hold a mesh address; write one like 10.77.0.1 or 10.77.0.0/16");
    }
    return range;
  }

  /**
   * The device with the address that the mesh knows it by in front: the first that fits this entry
   * and, if there is a choice, that the filter does not deny. It has none if none fits.
   */
  public NetInterface narrow(NetInterface device, ImportFilter imports) {
    List<Address> ordered = new ArrayList<>(device.addresses());
    ordered.sort(
        Comparator.comparing((Address own) -> !fits(device, own)).thenComparing(imports::denies));
    boolean usable = !ordered.isEmpty() && fits(device, ordered.get(0));
    return device.withAddresses(usable ? List.copyOf(ordered) : List.of());
  }

  private boolean fits(NetInterface device, Address own) {
    return Prefix.host(own).routable()
        && (address == null || address.contains(own))
        && (label == null || label.equals(device.label(own)));
  }

  /** Why {@link #narrow} leaves a device no address, and the cure. */
  public String noAddress(String device) {
    String which =
        (label == null ? "" : " under the label " + label)
            + (address == null ? "" : " in " + address);
    return device
        + " has no routable IPv4 address"
        + which
        + ", so it is not used yet; give it one, a /32 will do";
  }

  public boolean isPattern() {
    return pattern.contains("*") || pattern.contains("?");
  }

  /** Whether it covers an interface. No pattern covers the loopback device. */
  public boolean matches(String name) {
    if (!isPattern()) {
      return pattern.equals(name);
    }
    return !name.equals("lo") && glob(pattern).matcher(name).matches();
  }

  /** A pattern of interface names, with * and ?. */
  public static Pattern glob(String text) {
    return Pattern.compile(
        Pattern.quote(text).replaceAll("\\*+", "\\\\E.*\\\\Q").replace("?", "\\E.\\Q"));
  }
}
