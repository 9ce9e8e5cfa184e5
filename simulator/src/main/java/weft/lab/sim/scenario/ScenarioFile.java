package weft.lab.sim.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import weft.core.config.Catalog;
import weft.core.settings.Settings;
import weft.core.settings.SettingsException;
import weft.core.settings.Spelling;
import weft.lab.sim.baseline.Baselines;
import weft.lab.topology.Topology;
import weft.lab.topology.TopologyFile;
import weft.lab.topology.TopologySettings;

/** Finds and reads scenarios. Every mistake is a {@link SettingsException}. */
public final class ScenarioFile {
  /** Each paper's experiments, which are files beside this class. */
  public static final Map<String, List<String>> PAPERS =
      Collections.unmodifiableMap(
          new TreeMap<>(
              Map.of(
                  "libra", List.of("libra-one-radio", "libra-two-radios"),
                  "racarp", List.of("racarp"),
                  "samer", List.of("samer"),
                  "slca", List.of("slca"))));

  private final Catalog catalog;

  /** {@code catalog} has the modes that a scenario may name. */
  public ScenarioFile(Catalog catalog) {
    this.catalog = catalog;
  }

  /** A paper's experiments or one of them, a shape such as "ring:5", or else a file. */
  public List<Scenario> load(String source) {
    List<String> builtIn = builtIn(source);
    if (!builtIn.isEmpty()) {
      return builtIn.stream().map(name -> parse(name, text(name))).toList();
    }
    if (source.matches("[A-Za-z-]+") && !Files.exists(Path.of(source))) {
      throw new SettingsException(
          "\""
              + source
              + "\" is no file and no scenario; "
              + Spelling.cure(source, PAPERS.keySet()));
    }
    String name = source.replaceFirst("(?s).*/", "").replaceFirst("\\.(conf|json|txt)$", "");
    return List.of(
        TopologyFile.<Scenario>load(
            source,
            (file, root) ->
                new ScenarioSettings(root, catalog, other -> sibling(file, other)).read(name),
            topology -> ScenarioSettings.around(topology, catalog).read(name)));
  }

  /** For the lab: a topology in any of its forms, or the mesh that a seed draws from a scenario. */
  public static Topology topology(String source, long seed) {
    Supplier<Topology> drawn =
        () ->
            Layout.draw(new ScenarioFile(Baselines.catalog()).load(source).get(0), seed).topology();
    return builtIn(source).isEmpty()
        ? TopologyFile.load(
            source,
            (file, root) ->
                ScenarioSettings.addsTo(root)
                    ? drawn.get()
                    : TopologyFile.inhabited(TopologySettings.read(root)),
            topology -> topology)
        : drawn.get();
  }

  private static Topology sibling(Path file, String name) {
    return TopologyFile.read(file.resolveSibling(name));
  }

  /** A scenario in the file format, which names no other file. */
  public Scenario parse(String name, String text) {
    Config config =
        ConfigFactory.parseString(text, ConfigParseOptions.defaults().setOriginDescription(name))
            .resolve();
    return new ScenarioSettings(Settings.of(config), catalog, TopologyFile::load).read(name);
  }

  /** The built-in experiments that a word stands for; none if it is not one of theirs. */
  public static List<String> builtIn(String source) {
    String word = source.strip().toLowerCase(Locale.ROOT);
    return PAPERS.getOrDefault(
        word, PAPERS.values().stream().flatMap(List::stream).filter(word::equals).toList());
  }

  /** The file of a built-in experiment. */
  public static String text(String name) {
    try (InputStream in =
        Objects.requireNonNull(ScenarioFile.class.getResourceAsStream(name + ".conf"), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }
}
