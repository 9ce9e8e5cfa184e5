package weft.libra;

import java.util.List;
import java.util.Set;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.settings.Settings;
import weft.core.settings.Values;

/**
 * The section {@code libra}.
 *
 * @param stamps DSCP values: the first for "none of your channels", then one for each radio
 */
record LibraSettings(Weights weights, boolean twoHop, List<Integer> stamps)
    implements ModePlugin.Setup {
  private static final int MAX_STAMPS = 16;

  static LibraSettings read(Settings section) {
    boolean twoHop = section.flag("two-hop");
    List<Integer> stamps = section.list("stamps", text -> Values.integer(text, 1, 63));
    if (stamps.size() < 2
        || stamps.size() > MAX_STAMPS
        || Set.copyOf(stamps).size() < stamps.size()) {
      throw section.error(
          "stamps",
          "the two-hop form needs 2 to %s different DSCP values; write a list like [3, 7, 27, 31]"
              .formatted(MAX_STAMPS));
    }
    return new LibraSettings(Weights.read(section, twoHop), twoHop, stamps);
  }

  /** What has no effect in the chosen form does not split a domain. */
  @Override
  public Traits traits() {
    String parameters =
        "csc=per-link ett=balanced w1=%s w2=%s w4=%s"
            .formatted(
                Weights.text(weights.w1()), Weights.text(weights.w2()), Weights.text(weights.w4()));
    if (twoHop) {
      parameters += " w3=" + Weights.text(weights.w3()) + " stamps=" + stamps;
    }
    return Traits.domain(Set.of(Traits.Measure.RATE), parameters);
  }

  @Override
  public Mode start(ModeHost host) {
    return new LibraMode(this, host::radios);
  }
}
