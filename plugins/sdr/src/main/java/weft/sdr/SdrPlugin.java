package weft.sdr;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import weft.core.settings.Settings;
import weft.core.spectrum.SourcePlugin;
import weft.core.spectrum.SourcePlugin.Source;

/** Spectrum sensors: libSoapySDR devices, and the tools that print sweep CSV. */
public final class SdrPlugin implements SourcePlugin {
  @Override
  public String name() {
    return "sdr";
  }

  @Override
  public List<Source> configure(Settings section) {
    // A mistake in the shared keys is an error even while no sensor uses them.
    SensorSettings.checkShared(section);
    Settings sensors = section.section("sensors");
    List<Source> sources = new ArrayList<>();
    for (String name : sensors.names()) {
      String key = ConfigUtil.joinPath(name);
      if (!name.matches("[A-Za-z0-9_-]{1,32}")) {
        throw sensors.error(key, "name a sensor with up to 32 letters, digits and dashes");
      }
      SensorSettings own = new SensorSettings(sensors.section(key), section);
      sources.add(new Sensor("sdr:" + name, own.supply(), own.timeout(), own.criteria()));
    }
    return sources;
  }
}
