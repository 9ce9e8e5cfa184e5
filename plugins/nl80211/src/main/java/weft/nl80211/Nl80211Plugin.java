package weft.nl80211;

import java.io.File;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.settings.Settings;
import weft.core.spectrum.SourcePlugin;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.core.spectrum.SourcePlugin.Source;

/** The Wi-Fi drivers as a source. */
public final class Nl80211Plugin implements SourcePlugin {
  static final String NAME = "nl80211";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<Source> configure(Settings section) {
    Options options = Options.read(section);
    return section.flag("enabled") ? List.of(new Standby(options)) : List.of();
  }

  /** Waits for the kernel to have Wi-Fi at all, which a USB radio may bring at any time. */
  private static final class Standby implements Source {
    /** Asking netlink instead would make the kernel load cfg80211. */
    private static final File WIFI = new File("/sys/class/ieee80211");

    private final Options options;
    private @Nullable Radios radios;

    Standby(Options options) {
      this.options = options;
    }

    @Override
    public String name() {
      return NAME;
    }

    @Override
    public void run(Sink sink) throws IOException, InterruptedException {
      while (!WIFI.exists()) {
        Thread.sleep(2000);
      }
      if (radios == null) {
        radios = new Radios(options);
      }
      Listener.run(options, radios, sink);
    }
  }
}
