package weft.samer;

import java.util.Set;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.settings.Settings;

/** Mode {@code samer}: spectrum-aware mesh routing, after Pefkianakis, Wong and Lu. */
public final class SamerPlugin implements ModePlugin {
  @Override
  public String name() {
    return "samer";
  }

  @Override
  public Setup configure(Settings section) {
    return new Configured(SamerSettings.read(section));
  }

  record Configured(SamerSettings settings) implements Setup {
    @Override
    public Traits traits() {
      return Traits.domain(
          Set.of(Traits.Measure.RATE, Traits.Measure.SPECTRUM),
          "max-hops="
              + settings.bounds().maxHops()
              + (settings.bounds().sharedAir() ? " shared-air" : ""));
    }

    @Override
    public Mode start(ModeHost host) {
      return new SamerMode(settings, host);
    }
  }
}
