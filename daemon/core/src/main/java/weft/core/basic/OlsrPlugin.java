package weft.core.basic;

import java.util.Set;
import weft.core.mode.ModePlugin;
import weft.core.mode.ShortestPathMode;
import weft.core.mode.Traits;
import weft.core.settings.Settings;

/** Mode {@code olsr}: the fewest expected transmissions, exactly as olsrd counts them. */
public final class OlsrPlugin implements ModePlugin {
  @Override
  public String name() {
    return "olsr";
  }

  @Override
  public Setup configure(Settings section) {
    return ShortestPathMode.setup(
        new Traits(Traits.Reach.MESH, Set.of(), "", Set.of()), ShortestPathMode.Metric.ETX);
  }
}
