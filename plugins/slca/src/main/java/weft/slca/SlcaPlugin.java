package weft.slca;

import weft.core.mode.ModePlugin;
import weft.core.settings.Settings;

/** Mode {@code slca}: Selective Link Cost Alteration (Köbel, Baluja García and Habermann, 2012). */
public final class SlcaPlugin implements ModePlugin {
  @Override
  public String name() {
    return "slca";
  }

  @Override
  public Setup configure(Settings section) {
    return SlcaSettings.read(section);
  }
}
