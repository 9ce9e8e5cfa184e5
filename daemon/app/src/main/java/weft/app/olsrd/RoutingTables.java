package weft.app.olsrd;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.app.olsrd.Draft.Loss;
import weft.core.settings.Values;

/** Carries over where routes go in the kernel, and the rules that lead there. */
final class RoutingTables {
  private static final int MAIN = 254;
  private static final int LAST_BEFORE_MAIN = 32_765;
  private static final int TABLE_OFFSET = 8700;

  /** Those of the kernel, router advertisements, zebra, BIRD, DHCP, Babel, BGP and OSPF. */
  private static final Set<Integer> SHARED_PROTOCOLS =
      Set.of(1, 2, 3, 4, 9, 11, 12, 16, 42, 186, 188);

  private RoutingTables() {}

  /** Takes its settings out of the map. */
  static void translate(Map<String, Statement> settings, Draft draft) {
    int table = table(settings.remove("RtTable"), draft);
    int defaultTable = table(settings.remove("RtTableDefault"), draft);
    if (table != MAIN) {
      draft.set("kernel.table", table);
    }
    if (defaultTable != table) {
      draft.set("kernel.default-table", defaultTable == MAIN ? "main" : defaultTable);
    }
    if (Math.max(table, defaultTable) > TABLE_OFFSET) {
      draft.set("kernel.table-offset", Math.max(table, defaultTable));
    }
    rules(settings, table != MAIN || defaultTable != MAIN, draft);
    Statement protocol = settings.remove("RtProto");
    int number = protocol == null ? 0 : protocol.integer(0, 255);
    if (protocol != null && SHARED_PROTOCOLS.contains(number)) {
      draft.drop(protocol, "Weft removes all other routes of its protocol, so it keeps its own");
    } else if (number != 0) {
      draft.set("kernel.protocol", number, "no other program may use this number");
    }
  }

  private static int table(@Nullable Statement setting, Draft draft) {
    int number = setting == null ? 0 : number(setting);
    if (setting != null && (number == 253 || number == 255)) {
      draft.drop(setting, "Weft leaves the kernel's default and local tables alone, and uses main");
      return MAIN;
    }
    return number == 0 ? MAIN : number;
  }

  /** Zero for "auto" and "none". */
  private static int number(Statement setting) {
    return setting.text().matches("(?i)auto|none") ? 0 : setting.integer(0, 1_000_000_000);
  }

  /** Without a priority olsrd adds no rule, unless it is a smart gateway's client. */
  private static void rules(Map<String, Statement> settings, boolean ownTables, Draft draft) {
    int priority = 0;
    for (String keyword :
        List.of("RtTablePriority", "RtTableDefaultPriority", "RtTableDefaultOlsrPriority")) {
      Statement setting = settings.remove(keyword);
      if (setting == null || number(setting) == 0) {
        continue;
      }
      if (!ownTables) {
        draft.lose(Loss.NEEDLESS, setting, "all routes are in the main table");
        continue;
      }
      if (priority == 0) {
        priority = Math.min(number(setting), LAST_BEFORE_MAIN);
        draft.set("kernel.rule-priority", priority);
      }
      if (priority != number(setting) || keyword.contains("Olsr")) {
        draft.drop(setting, "Weft's rules are for all traffic, and all at priority " + priority);
      }
    }
    Statement smart = settings.get("SmartGateway");
    if (ownTables && priority == 0 && (smart == null || !smart.read(Values::flag))) {
      draft.set("kernel.table-rule", "off", "as with olsrd, your own ip rules lead to the tables");
    }
  }
}
