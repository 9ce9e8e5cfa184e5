package weft.lab.sim.fault;

import java.util.List;
import weft.core.config.Catalog;

/** A mode, with the settings that it is tried under. */
record Variant(String name, String settings, boolean onDemand) {
  /** In place of a mode's name: nodes run several, and change between them. */
  static final String MIX = "mix";

  /** The forms of one mode, or those of all modes for {@link #MIX}. */
  static List<Variant> of(String mode, Catalog catalog) {
    if (mode.equals(MIX)) {
      return catalog.modes().keySet().stream().flatMap(each -> of(each, catalog).stream()).toList();
    }
    String settings = "mode = " + mode + "\n";
    boolean onDemand = catalog.read(settings).onDemand();
    Variant plain = new Variant(mode, settings, onDemand);
    return switch (mode) {
      case "libra" ->
          List.of(plain, new Variant("libra-two-hop", settings + "libra.two-hop = on\n", onDemand));
      case "racarp" ->
          List.of(new Variant(mode, settings + "racarp.prefixes = [\"10.64.0.0/11\"]\n", onDemand));
      default -> List.of(plain);
    };
  }

  /** Whether it has the {@code reserve} commands. */
  boolean reserves() {
    return name.equals("slca");
  }
}
