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
import weft.core.net.Rate;
import weft.core.settings.Settings;
import weft.core.settings.Values;

/** One entry of the {@code interfaces} section. What is null is left to be found out. */
public record InterfaceSettings(
    String pattern,
    @Nullable LinkType type,
    @Nullable Channel channel,
    @Nullable Rate rate,
    int costPercent,
    @Nullable String radio,
    boolean region,
    @Nullable Address broadcast) {
  private static final List<String> KEYS =
      List.of("type", "channel", "rate", "cost-factor", "radio", "region", "broadcast");
  private static final int MAX_NAME_LENGTH = 15;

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
    if (!name.matches("[^\\s/:\\p{Cntrl}]+") || name.replace("*", "").length() > MAX_NAME_LENGTH) {
      throw parent.error(
          path, "not an interface name; write up to 15 characters without spaces, / or :");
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
      all.add(of(name, entry));
    }
    inner.forEach(part -> read(entry, part, name + "." + part, all));
  }

  private static InterfaceSettings of(String name, Settings entry) {
    Rate rate = entry.optional("rate", Rate::parse).orElse(null);
    if (rate != null && rate.bitsPerSecond() < 1000) {
      throw entry.error("rate", "too low; write at least \"1 kbit/s\", or leave it out");
    }
    return new InterfaceSettings(
        name,
        entry.optional("type", text -> Values.choice(text, LinkType.class)).orElse(null),
        entry.optional("channel", Channel::parse).orElse(null),
        rate,
        entry.has("cost-factor")
            ? (int) Math.round(100 * entry.number("cost-factor", 1, 500))
            : 100,
        entry.optional("radio", text -> text).orElse(null),
        entry.has("region") && entry.flag("region"),
        entry.optional("broadcast", RouterSettings::v4).orElse(null));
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
