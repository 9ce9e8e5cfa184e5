package weft.pcap;

import com.typesafe.config.ConfigUtil;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.core.settings.Settings;
import weft.core.spectrum.SourcePlugin;
import weft.core.spectrum.SourcePlugin.Source;

/** Monitor interfaces as sources of busy time, for drivers that keep no survey. */
public final class PcapPlugin implements SourcePlugin {
  static final String NAME = "pcap";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<Source> configure(Settings section) {
    Duration window = section.duration("window", Duration.ofMillis(200), Duration.ofMinutes(1));
    Settings monitors = section.section("monitors");
    List<Source> sources = new ArrayList<>();
    for (String radio : monitors.names()) {
      String monitor = monitors.get(ConfigUtil.joinPath(radio), PcapPlugin::interfaceName);
      sources.add(new Monitor(radio, monitor, window));
    }
    return sources;
  }

  private static String interfaceName(String text) {
    if (!text.matches("[^\\s/:\\p{Cntrl}]{1,15}")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not an interface name; write the monitor's, like mon0");
    }
    return text;
  }
}
