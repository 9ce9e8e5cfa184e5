package weft.lab.sim.scenario;

import com.typesafe.config.ConfigUtil;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import weft.core.config.Catalog;
import weft.core.settings.Spelling;

/**
 * A way to route, to be compared with others.
 *
 * @param config the settings that make it, for every node
 */
public record Variant(String name, String config) {
  /** The variant that runs no routers: packets follow the solution of a linear program. */
  public static final String OPTIMUM = "optimum";

  /** Each mode at hand at its defaults, and the papers' baselines that are settings of one. */
  static Map<String, Variant> known(Catalog catalog) {
    Map<String, String> configs = new TreeMap<>(Map.of(OPTIMUM, ""));
    catalog
        .modes()
        .keySet()
        .forEach(mode -> configs.put(mode, "mode = " + ConfigUtil.quoteString(mode)));
    if (configs.containsKey("libra")) {
      configs.put("libra-two-hop", "mode = libra, libra.two-hop = on");
    }
    if (configs.containsKey("racarp")) {
      configs.put("d2carp", "mode = racarp, racarp { metric = hops, avoid-regions = off }");
    }
    Map<String, Variant> variants = new TreeMap<>();
    configs.forEach((name, config) -> variants.put(name, new Variant(name, config)));
    return variants;
  }

  /** The one of a name in any letter case; throws IllegalArgumentException with the cure. */
  public static Variant named(String name, Map<String, Variant> variants) {
    Variant found = variants.get(name.strip().toLowerCase(Locale.ROOT));
    if (found == null) {
      throw new IllegalArgumentException(
          "\"" + name + "\" is no mode; " + Spelling.cure(name, variants.keySet()));
    }
    return found;
  }
}
