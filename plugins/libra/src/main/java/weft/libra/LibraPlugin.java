package weft.libra;

import weft.core.mode.ModePlugin;
import weft.core.settings.Settings;

/** Mode {@code libra}: the least interference, and a change of channel at every relay. */
public final class LibraPlugin implements ModePlugin {
  @Override
  public String name() {
    return "libra";
  }

  @Override
  public Setup configure(Settings section) {
    return LibraSettings.read(section);
  }
}
