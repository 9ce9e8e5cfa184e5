package weft.core.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import weft.core.mode.ModePlugin;
import weft.core.settings.Settings;

/** The modes at hand, and the defaults of every module and plugin. */
public record Catalog(Map<String, ModePlugin> modes, Config defaults) {
  public static Catalog load(ClassLoader loader) {
    Map<String, ModePlugin> modes = new TreeMap<>();
    ServiceLoader.load(ModePlugin.class, loader)
        .forEach(plugin -> modes.put(plugin.name(), plugin));
    return new Catalog(modes, ConfigFactory.parseResources(loader, "reference.conf").resolve());
  }

  /** Reads the core's settings from HOCON text that names no key file. */
  public RouterSettings read(String hocon) {
    return RouterSettings.read(
        Settings.over(defaults, ConfigFactory.parseString(hocon).resolve()),
        this,
        path -> {
          throw new IllegalArgumentException("key files cannot be used here");
        });
  }
}
