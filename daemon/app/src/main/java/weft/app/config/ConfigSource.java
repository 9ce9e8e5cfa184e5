package weft.app.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigOriginFactory;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import weft.app.control.DefaultPaths;
import weft.app.gateway.GatewaySettings;
import weft.app.gateway.RouteFilter;
import weft.app.log.LogLevel;
import weft.app.plugin.ServicePlugin;
import weft.core.config.Catalog;
import weft.core.config.RouterSettings;
import weft.core.settings.Settings;
import weft.core.settings.SettingsException;
import weft.core.spectrum.SourcePlugin;
import weft.linux.KernelSettings;

/** Where a configuration comes from: a file, or interface names on the command line. */
public final class ConfigSource {
  public static final Path DEFAULT_FILE = Path.of("/etc/weft/weft.conf");

  /** What a source without a file calls itself. */
  public static final String COMMAND_LINE = "the command line";

  private static final int MAX_SOCKET_PATH_BYTES = 106;

  private final Optional<Path> file;
  private final List<String> interfaces;
  private final List<String> addressFrom;
  private final Catalog catalog = Catalog.load(ConfigSource.class.getClassLoader());

  private ConfigSource(Optional<Path> file, List<String> interfaces, List<String> addressFrom) {
    this.addressFrom = addressFrom;
    this.file = file;
    this.interfaces = interfaces;
  }

  public static ConfigSource ofFile(Path file) {
    return new ConfigSource(Optional.of(file), List.of(), List.of());
  }

  public static ConfigSource ofInterfaces(List<String> names) {
    return ofInterfaces(names, List.of());
  }

  public static ConfigSource ofInterfaces(List<String> names, List<String> addressFrom) {
    return new ConfigSource(Optional.empty(), List.copyOf(names), List.copyOf(addressFrom));
  }

  public Optional<Path> file() {
    return file;
  }

  /** The words after {@code weft run} that name this source. */
  public List<String> arguments() {
    List<String> words = new ArrayList<>(interfaces);
    addressFrom.forEach(prefix -> words.add("--address-from=" + prefix));
    return file.map(path -> List.of("--config", path.toString())).orElse(words);
  }

  /** Reads and checks everything, and changes nothing; throws a {@link SettingsException}. */
  public Configuration load() {
    Set<String> named = namedSections(catalog.defaults().root(), new HashSet<>());
    return check(file.map(path -> ConfigFile.read(path, named)).orElseGet(this::fromCommandLine));
  }

  /** The defaults leave a section empty if the user chooses its keys. */
  private static Set<String> namedSections(ConfigObject defaults, Set<String> found) {
    for (String key : defaults.keySet()) {
      if (defaults.get(key) instanceof ConfigObject section) {
        if (section.isEmpty()) {
          found.add(key);
        }
        namedSections(section, found);
      }
    }
    return found;
  }

  /** Checks a tree as if it had come from this source. */
  public Configuration check(Config written) {
    Settings root = Settings.over(catalog.defaults(), written);
    RouterSettings router = RouterSettings.read(root, catalog, this::keyText);
    if (router.interfaces().isEmpty()) {
      throw new SettingsException(
          this + ": no interface is named; add a line like interfaces { wlan0 {} }");
    }
    Settings control = root.section("control");
    return new Configuration(
        written,
        router,
        KernelSettings.read(root),
        root.optional("state-dir", this::path).orElseGet(() -> DefaultPaths.here().stateDir()),
        new Configuration.Control(
            control.optional("socket", this::socketPath).orElseGet(DefaultPaths::socketHere),
            control.optional("group", name -> name)),
        root.section("log").choice("level", LogLevel.class),
        root.section("restart").duration("hold", Duration.ofSeconds(1), Duration.ofMinutes(10)),
        root.sections("redistribute").stream().map(RouteFilter::read).toList(),
        GatewaySettings.read(root.section("gateway")),
        sources(root),
        services(root));
  }

  private static Map<String, Section<List<SourcePlugin.Source>>> sources(Settings root) {
    Map<String, Section<List<SourcePlugin.Source>>> all = new TreeMap<>();
    for (SourcePlugin plugin : ServiceLoader.load(SourcePlugin.class)) {
      Settings section = root.ofPlugin(plugin.name());
      all.put(plugin.name(), new Section<>(section.config(), plugin.configure(section)));
    }
    return all;
  }

  private static Map<String, Section<ServicePlugin.Service>> services(Settings root) {
    Map<String, Section<ServicePlugin.Service>> all = new TreeMap<>();
    for (ServicePlugin plugin : ServiceLoader.load(ServicePlugin.class)) {
      Settings section = root.ofPlugin(plugin.name());
      plugin
          .configure(section)
          .ifPresent(service -> all.put(plugin.name(), new Section<>(section.config(), service)));
    }
    return all;
  }

  private Config fromCommandLine() {
    Map<String, Object> entries = new LinkedHashMap<>();
    for (String name : interfaces) {
      if (name.endsWith(".conf") || name.contains("/")) {
        throw new SettingsException(
            "\"" + name + "\" is not an interface name; did you mean --config " + name + "?");
      }
      // Its place stands in for a line number, since the first interface gives the router ID.
      ConfigOrigin place =
          ConfigOriginFactory.newSimple(COMMAND_LINE).withLineNumber(entries.size() + 1);
      entries.putIfAbsent(name, ConfigFactory.empty().root().withOrigin(place));
    }
    return ConfigValueFactory.fromMap(
            Map.of("interfaces", entries, "address-from", addressFrom), COMMAND_LINE)
        .toConfig();
  }

  /** A relative path starts at the file's folder, and not wherever the daemon was started. */
  private Path path(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("the path is empty; write one, or leave the key out");
    }
    // Either would silently become a folder of that very name.
    if (text.startsWith("'") || text.startsWith("~")) {
      throw new IllegalArgumentException(
          "only a shell understands ~ and single quotes; write the full path, in double quotes");
    }
    return file.map(from -> from.resolveSibling(text)).orElse(Path.of(text)).toAbsolutePath();
  }

  private Path socketPath(String text) {
    Path path = path(text);
    if (path.toString().getBytes(StandardCharsets.UTF_8).length > MAX_SOCKET_PATH_BYTES) {
      throw new IllegalArgumentException(
          "a socket's path has at most " + MAX_SOCKET_PATH_BYTES + " bytes; choose a shorter one");
    }
    return path;
  }

  private String keyText(String name) {
    try {
      return UserFiles.readRegular(path(name));
    } catch (IOException unreadable) {
      throw new UncheckedIOException(UserFiles.reason(unreadable), unreadable);
    }
  }

  @Override
  public String toString() {
    return file.map(Path::toString).orElse(COMMAND_LINE);
  }
}
