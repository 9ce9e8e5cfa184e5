package weft.lab.sim.baseline;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import weft.core.config.Catalog;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.settings.Settings;

/** The baselines that are modes: they run on the same link sensing and flooding as the others. */
public final class Baselines {
  private static final List<ModePlugin> ALL =
      List.of(
          new Plugin("hops", Set.of(), host -> new Spread(arc -> 1)),
          new Plugin(
              "ett-spread",
              Set.of(Traits.Measure.RATE),
              host -> new Spread(arc -> arc.metrics().ettNanos())),
          new Plugin("wcett", Set.of(Traits.Measure.RATE), Wcett::new));

  public static final List<String> NAMES = ALL.stream().map(ModePlugin::name).toList();

  private Baselines() {}

  /** The daemon's modes and these. */
  public static Catalog catalog() {
    Catalog daemons = Catalog.load(Baselines.class.getClassLoader());
    Map<String, ModePlugin> modes = new TreeMap<>(daemons.modes());
    ALL.forEach(plugin -> modes.putIfAbsent(plugin.name(), plugin));
    return new Catalog(modes, daemons.defaults());
  }

  private record Plugin(String name, Set<Traits.Measure> needs, Function<ModeHost, Mode> mode)
      implements ModePlugin, ModePlugin.Setup {
    @Override
    public Setup configure(Settings section) {
      return this;
    }

    @Override
    public Traits traits() {
      return Traits.domain(needs, "");
    }

    @Override
    public Mode start(ModeHost host) {
      return mode.apply(host);
    }
  }
}
