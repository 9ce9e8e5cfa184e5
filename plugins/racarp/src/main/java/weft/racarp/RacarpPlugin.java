package weft.racarp;

import java.util.Set;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.settings.Settings;
import weft.racarp.node.RacarpSettings;
import weft.racarp.wire.Message;

/** RACARP: on-demand, multi-path, multi-channel routes that keep clear of primary users. */
public final class RacarpPlugin implements ModePlugin {
  /** The mode with its settings. Nodes need agree on none of them to stay free of loops. */
  record Configured(RacarpSettings settings) implements Setup {
    @Override
    public Traits traits() {
      return new Traits(
          Traits.Reach.ON_DEMAND, Set.of(Traits.Measure.RTT), "", Set.of(Message.PORT));
    }

    @Override
    public Mode start(ModeHost host) {
      FirstUse.prepare();
      return new RacarpMode(host, settings);
    }
  }

  @Override
  public String name() {
    return "racarp";
  }

  @Override
  public Setup configure(Settings section) {
    return new Configured(RacarpSettings.read(section));
  }
}
