package weft.core.basic;

import java.util.Set;
import weft.core.mode.ModePlugin;
import weft.core.mode.ShortestPathMode;
import weft.core.mode.Traits;
import weft.core.settings.Settings;
import weft.core.time.Nanos;

/** Mode {@code ett}: the least expected transmission time. */
public final class EttPlugin implements ModePlugin {
  @Override
  public String name() {
    return "ett";
  }

  @Override
  public Setup configure(Settings section) {
    return ShortestPathMode.setup(
        Traits.domain(Set.of(Traits.Measure.RATE), "balanced"),
        new ShortestPathMode.Metric(
            "ETT, ms", Nanos.MILLISECOND, arc -> arc.balanced().ettNanos()));
  }
}
