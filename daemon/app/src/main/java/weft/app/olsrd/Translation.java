package weft.app.olsrd;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import weft.app.olsrd.Draft.Loss;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.settings.SettingsException;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.core.wire.Ports;

/**
 * An olsrd.conf in Weft's terms.
 *
 * @param text a whole configuration file, whose closing comments list what was left out
 * @param blocking the settings under which olsrd would not understand Weft
 * @param dropped the other settings whose effect is lost
 * @param complete false if no interface is named, and a marked line is left to fill in
 */
public record Translation(
    String text, List<String> blocking, List<String> dropped, boolean complete) {
  public static Translation of(String fileName, String text, Config defaults) {
    return of(fileName, text, List.of(), defaults);
  }

  /**
   * Throws a {@link SettingsException} with the line and the cause.
   *
   * @param interfaces those that olsrd is given on its command line
   * @param defaults the keys that this installation knows
   */
  public static Translation of(
      String fileName, String text, List<String> interfaces, Config defaults) {
    List<Statement> file = new ArrayList<>(OlsrdFile.parse(fileName, text));
    if (!interfaces.isEmpty()) {
      file.add(new Statement("--interface", 0, "Interface", interfaces, List.of()));
    }
    if (file.isEmpty()) {
      throw new SettingsException(fileName + ": it holds no setting; name olsrd's file");
    }
    Draft draft = new Draft();
    draft.set("mode", "olsr");
    String layout = layout(file);
    boolean complete = Interfaces.translate(file, layout.equals("etx_ffeth"), draft);
    announce(file, draft);
    Map<String, Statement> settings = new LinkedHashMap<>();
    for (Statement statement : file) {
      if (!statement
          .keyword()
          .matches("Interface.*|Hna.|LoadPlugin|LinkQualityAlgorithm|LinkQualityLevel")) {
        settings.put(statement.keyword(), statement);
      }
    }
    draft.set("olsr.lq-layout", layout);
    RoutingTables.translate(settings, draft);
    settings.values().forEach(setting -> general(setting, draft));
    Plugins.translate(file, draft, defaults);
    return new Translation(
        draft.text(), draft.lost(Loss.BLOCKING), draft.lost(Loss.DROPPED), complete);
  }

  private static void announce(List<Statement> file, Draft draft) {
    Set<String> prefixes = new LinkedHashSet<>();
    for (Statement block : file) {
      for (Statement entry :
          block.keyword().startsWith("Hna") ? block.body() : List.<Statement>of()) {
        Prefix prefix = entry.prefix(entry.text());
        if (prefix.routable()) {
          prefixes.add(Draft.quote(prefix));
        } else {
          draft.drop(entry, "loopback, multicast and link-local networks are never routed");
        }
      }
    }
    draft.setAll("announce", "[]", prefixes);
  }

  private static void general(Statement setting, Draft draft) {
    switch (setting.keyword()) {
      case "MainIp" -> {
        Address address = setting.read(Address::parse);
        if (!address.v6() && Prefix.host(address).routable()) {
          draft.set("router-id", Draft.quote(address));
        } else {
          draft.drop(setting, "the router ID is a routable IPv4 address");
        }
      }
      case "Willingness" -> draft.set("olsr.willingness", setting.integer(0, 7));
      case "MprCoverage" -> draft.set("olsr.mpr-coverage", setting.integer(1, 100));
      case "DebugLevel" -> {
        if (setting.integer(0, 9) > 1) {
          draft.set("log.level", "debug");
        }
      }
      case "IpVersion" -> require(setting, 4, "Weft speaks OLSR over IPv4 only", draft);
      case "OlsrPort" -> require(setting, Ports.OLSR, "Weft uses only port " + Ports.OLSR, draft);
      case "SmartGateway", "UseNiit" ->
          onlyIf(
              false, setting, "Weft builds no tunnels, and routes to the nearest gateway", draft);
      case "UseHysteresis" -> onlyIf(false, setting, "Weft judges links by their loss", draft);
      case "SrcIpRoutes" -> {
        if (setting.read(Values::flag)) {
          draft.set("kernel.source", "router-id");
        }
      }
      case "AllowNoInt" -> onlyIf(true, setting, "Weft always waits for its interfaces", draft);
      case "SetIpForward" ->
          onlyIf(true, setting, "kernel.sysctls = off leaves all sysctls alone", draft);
      case "FIBMetric", "FIBMetricDefault" ->
          draft.lose(
              setting.text().equalsIgnoreCase("flat") ? Loss.NEEDLESS : Loss.DROPPED,
              setting,
              "all routes have the metric kernel.metric");
      case "NatThreshold" -> draft.drop(setting, "Weft takes the nearest gateway");
      case "TosValue" -> draft.drop(setting, "Weft has no such setting");
      case "IpcConnect" -> draft.drop(setting, "programs use the control socket");
      case "TcRedundancy", "LinkQualityFishEye" ->
          draft.lose(Loss.NEEDLESS, setting, "Weft tells all nodes of all its links");
      default -> {
        if (setting.keyword().matches("SmartGateway.*|RtTableTunnel.*")) {
          draft.drop(setting, "Weft has no smart gateways");
        } else {
          draft.lose(Loss.NEEDLESS, setting, "it tunes a part of olsrd that Weft does not have");
        }
      }
    }
  }

  private static String layout(List<Statement> file) {
    String algorithm =
        last(file, "LinkQualityAlgorithm")
            .map(written -> written.read(Translation::layout))
            .orElse("etx_ff");
    int level = last(file, "LinkQualityLevel").map(Translation::level).orElse(2);
    return level == 0 ? "rfc3626" : algorithm;
  }

  private static int level(Statement setting) {
    int level = setting.integer(0, 2);
    if (level == 1) {
      throw setting.error("olsrd has no level 1 any more; write 0 or 2");
    }
    return level;
  }

  private static Optional<Statement> last(List<Statement> file, String keyword) {
    return file.stream().filter(each -> each.is(keyword)).reduce((earlier, later) -> later);
  }

  private static String layout(String algorithm) {
    List<String> known =
        List.of("etx_ff", "etx_ffeth", "etx_ffeth_nl80211", "etx_float", "etx_fpm");
    String name = algorithm.toLowerCase(Locale.ROOT).replace('-', '_');
    if (!known.contains(name)) {
      throw new IllegalArgumentException(
          "\"" + algorithm + "\" is unknown; " + Spelling.cure(name, known));
    }
    return name.startsWith("etx_ffeth") ? "etx_ffeth" : "etx_ff";
  }

  private static void require(Statement setting, int value, String why, Draft draft) {
    if (setting.integer(0, 65_535) != value) {
      draft.lose(Loss.BLOCKING, setting, why);
    }
  }

  /** A switch of which Weft has only one position. */
  private static void onlyIf(boolean position, Statement setting, String why, Draft draft) {
    if (setting.read(Values::flag) != position) {
      draft.drop(setting, why);
    }
  }
}
