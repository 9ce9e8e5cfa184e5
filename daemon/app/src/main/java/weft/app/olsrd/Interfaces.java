package weft.app.olsrd;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import weft.app.olsrd.Draft.Loss;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.report.Printable;
import weft.core.settings.Values;

/** Carries over the Interface blocks, with InterfaceDefaults behind them wherever that stands. */
final class Interfaces {
  private static final int MAX_COST_FACTOR = 500;
  private static final String WIRED = "type = wired";

  private enum OlsrdMode {
    MESH,
    ETHER,
    SILENT
  }

  private final Draft draft;
  private final Map<String, String> namesByDevice = new LinkedHashMap<>();
  private final boolean ffeth;
  private final Map<String, Set<Statement>> timers = new TreeMap<>();

  private Interfaces(Draft draft, boolean ffeth) {
    this.ffeth = ffeth;
    this.draft = draft;
  }

  /** Returns whether the file names any interface. */
  static boolean translate(List<Statement> file, boolean ffeth, Draft draft) {
    Interfaces interfaces = new Interfaces(draft, ffeth);
    Map<String, Map<String, Statement>> byName = new LinkedHashMap<>();
    Map<String, Statement> defaults = new LinkedHashMap<>();
    file.stream().filter(block -> block.is("InterfaceDefaults")).forEach(b -> merge(b, defaults));
    for (Statement block : file) {
      for (String written : block.is("Interface") ? block.values() : List.<String>of()) {
        for (String word : written.strip().split("[\\s,]+", -1)) {
          String name = interfaces.device(block, word);
          merge(block, byName.computeIfAbsent(name, absent -> new LinkedHashMap<>(defaults)));
        }
      }
    }
    List<String> entries = new ArrayList<>();
    byName.forEach((name, options) -> entries.add(interfaces.entry(name, options.values())));
    if (byName.isEmpty()) {
      entries.add("# FILL IN: name each interface that olsrd was given with -i, in a line like");
      entries.add("# " + interfaces.entry("wlan0", defaults.values()));
    }
    draft.setAll("interfaces", "{}", entries);
    interfaces.timer("HelloInterval", "olsr.hello-interval", 2, 100, 60_000);
    interfaces.timer("TcInterval", "olsr.tc-interval", 1, 500, 120_000);
    return !byName.isEmpty();
  }

  private static void merge(Statement block, Map<String, Statement> options) {
    for (Statement option : block.body()) {
      String subject = option.is("LinkQualityMult") ? option.values().get(0) : "";
      options.put(option.keyword() + subject, option);
    }
  }

  /** A device takes part under the first name that it is given, be that an alias or not. */
  private String device(Statement block, String written) {
    if (!written.matches("(?=.{1,15}$)([^/:]+|[^/:*?]+:[^/:*?]+)")
        || !Printable.of(written).equals(written)) {
      throw block.error("\"" + written + "\" is not an interface name; write one like \"wlan0\"");
    }
    String name = namesByDevice.computeIfAbsent(written.replaceFirst(":.*", ""), device -> written);
    if (!name.equals(written)) {
      draft.drop(block, "a device takes part with one address, that of " + name);
    }
    return name;
  }

  private String entry(String name, Collection<Statement> options) {
    List<String> keys = new ArrayList<>();
    for (Statement option : options) {
      switch (option.keyword()) {
        case "Ip4Broadcast" -> {
          if (!option.v4().equals(Address.ANY)) {
            keys.add("broadcast = " + Draft.quote(option.v4()));
          }
        }
        case "Mode" -> {
          OlsrdMode mode = option.read(text -> Values.choice(text, OlsrdMode.class));
          if (mode == OlsrdMode.ETHER) {
            keys.add(WIRED);
          } else if (mode == OlsrdMode.SILENT) {
            draft.drop(option, "Weft relays floods on every mesh interface");
          }
        }
        case "LinkQualityMult" -> costFactor(option).ifPresent(keys::add);
        case "HelloInterval", "TcInterval" ->
            timers.computeIfAbsent(option.keyword(), absent -> new LinkedHashSet<>()).add(option);
        case "Weight" -> draft.drop(option, "set cost-factor on the less wanted interface");
        case "IPv4Src" -> {
          if (Prefix.host(option.v4()).routable()) {
            keys.add("address = " + Draft.quote(option.v4()));
          }
        }
        case "AutoDetectChanges" ->
            draft.lose(Loss.NEEDLESS, option, "Weft always follows its interfaces");
        default ->
            draft.lose(
                Loss.NEEDLESS,
                option,
                option.keyword().contains("6")
                    ? "Weft speaks OLSR over IPv4"
                    : "follows from the hello and TC intervals");
      }
    }
    // etx_ffeth gives its low cost to Mode "ether" alone, whatever the device is.
    if (ffeth && !keys.contains(WIRED)) {
      keys.add("type = wireless");
    }
    return Draft.quote(name) + (keys.isEmpty() ? " {}" : " { " + String.join(", ", keys) + " }");
  }

  /** Scaling one of a link's two qualities by m divides its ETX by m, in both directions. */
  private Optional<String> costFactor(Statement option) {
    double multiplier = option.read(text -> Values.number(text, 0, 1000));
    if (!option.values().get(0).equalsIgnoreCase("default")) {
      draft.drop(option, "cost-factor is for a whole interface, not for one neighbour");
    } else if (multiplier > 1 || multiplier * MAX_COST_FACTOR < 1) {
      draft.drop(option, "cost-factor makes links 1 to " + MAX_COST_FACTOR + " times dearer");
    } else if (multiplier < 1) {
      BigDecimal factor = BigDecimal.valueOf(Math.round(100 / multiplier), 2);
      return Optional.of("cost-factor = " + factor.stripTrailingZeros().toPlainString());
    }
    return Optional.empty();
  }

  /** Weft has one such timer for all interfaces, so the shortest is taken. */
  private void timer(String keyword, String key, int factor, long minMillis, long maxMillis) {
    Set<Statement> written = timers.getOrDefault(keyword, Set.of());
    OptionalLong shortest = written.stream().mapToLong(Interfaces::millis).min();
    if (shortest.isEmpty()) {
      return;
    }
    long millis = Math.max(minMillis, Math.min(maxMillis, factor * shortest.getAsLong()));
    String value = Values.format(Duration.ofMillis(millis));
    if (factor == 1) {
      draft.set(key, value);
    } else {
      draft.set(key, value, "Weft halves this beside olsrd");
    }
    for (Statement option : written) {
      if (factor * millis(option) != millis) {
        draft.drop(option, key + " is " + value + " on all interfaces");
      }
    }
  }

  private static long millis(Statement option) {
    return Math.round(1000 * option.read(text -> Values.number(text, 0, 100_000)));
  }
}
