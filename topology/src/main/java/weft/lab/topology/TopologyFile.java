package weft.lab.topology;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.app.config.ConfigFile;
import weft.app.config.UserFiles;
import weft.app.control.Json;
import weft.core.settings.Settings;
import weft.core.settings.SettingsException;
import weft.core.settings.UserText;

/** Reads a topology in any of its forms. Every mistake is a {@link SettingsException}. */
public final class TopologyFile {
  public static final int MAX_BYTES = 32 << 20;

  private static final Pattern SHAPE =
      Pattern.compile("(line|ring|grid)[ :=-]*([0-9]{1,9})(?: ?[x×] ?([0-9]{1,9}))?");
  private static final Pattern HTTP_HEAD = Pattern.compile("(?s)\\AHTTP/.*?\n\n");

  /** Keys that the JSON formats have and Weft's own has not. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "\"(source|topology|lastHopIP|NetworkGraph|NetworkCollection|id|pid|node_id|batadv)\"");

  /** The sections of Weft's own format, and of the settings in it, whose keys may hold a dot. */
  private static final Set<String> NAMED = Set.of("nodes", "interfaces", "sensors");

  private TopologyFile() {}

  /** A built-in shape such as "line:5", "ring:12" or "grid:4x4", or else the file of this name. */
  public static Topology load(String shapeOrFile) {
    return load(shapeOrFile, TopologyFile::own, topology -> topology);
  }

  /**
   * For a format that adds to Weft's own: {@code own} reads that, and {@code other} takes the rest.
   */
  public static <T> T load(
      String shapeOrFile, BiFunction<Path, Settings, T> own, Function<Topology, T> other) {
    try {
      Path file = Path.of(shapeOrFile);
      if (Files.exists(file) || shapeOrFile.matches("(?s).*[./].*")) {
        return read(file, own, other);
      }
      return other.apply(shape(shapeOrFile));
    } catch (InvalidPathException impossible) {
      throw new SettingsException("\"" + shapeOrFile + "\" cannot name a file; check that path");
    } catch (IllegalArgumentException wrong) {
      throw new SettingsException(String.valueOf(wrong.getMessage()));
    }
  }

  static Topology shape(String text) {
    Matcher form = SHAPE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!form.matches() || (form.group(3) != null && !form.group(1).equals("grid"))) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is no file and no shape; write one like line:5, ring:12 or grid:4x4");
    }
    int count = Integer.parseInt(form.group(2));
    return switch (form.group(1)) {
      case "line" -> Topology.line(count);
      case "ring" -> Topology.ring(count);
      default ->
          Topology.grid(count, form.group(3) == null ? count : Integer.parseInt(form.group(3)));
    };
  }

  /** Weft's own format or another tool's, told apart by content. */
  public static Topology read(Path file) {
    return read(file, TopologyFile::own, topology -> topology);
  }

  private static <T> T read(
      Path file, BiFunction<Path, Settings, T> own, Function<Topology, T> other) {
    try {
      return foreign(file)
          .map(topology -> other.apply(inhabited(topology)))
          .orElseGet(() -> own.apply(file, Settings.of(ConfigFile.read(file, NAMED))));
    } catch (IllegalArgumentException wrong) {
      throw new SettingsException(file + ": " + wrong.getMessage());
    }
  }

  private static Topology own(Path file, Settings root) {
    return inhabited(TopologySettings.read(root));
  }

  /** Throws an IllegalArgumentException for a topology without nodes. */
  public static Topology inhabited(Topology topology) {
    if (topology.nodes().isEmpty()) {
      throw new IllegalArgumentException("there is no node in it; add some links");
    }
    return topology;
  }

  private static Optional<Topology> foreign(Path file) {
    String text = text(file);
    String start = text.stripLeading();
    boolean json =
        start.startsWith("{") || start.startsWith("[") || file.toString().endsWith(".json");
    if (json && FOREIGN.matcher(text).find()) {
      return Optional.of(ofJson(file, Json.parse(text)));
    }
    return Optional.of(text).filter(TxtInfo::recognises).map(TxtInfo::read);
  }

  private static Topology ofJson(Path file, Json document) {
    if (CommunityMap.isGraph(document)) {
      return CommunityMap.hopglass(document, partner(file, "graph", "nodes").orElse(Json.of(null)));
    }
    if (CommunityMap.isNodeList(document)) {
      Json graph =
          partner(file, "nodes", "graph")
              .filter(CommunityMap::isGraph)
              .orElseThrow(
                  () ->
                      document.error(
                          "this lists a map's nodes but no links; put its graph.json beside it"));
      return CommunityMap.hopglass(graph, document);
    }
    return CommunityMap.isMeshviewer(document)
        ? CommunityMap.meshviewer(document)
        : ForeignGraph.read(document);
  }

  /** The other of hopglass's two files, whose name differs in one word. */
  private static Optional<Json> partner(Path file, String word, String otherWord) {
    Path other = file.resolveSibling(file.getFileName().toString().replace(word, otherWord));
    if (other.equals(file) || !Files.exists(other)) {
      return Optional.empty();
    }
    try {
      return Optional.of(new Json(Json.parse(text(other)).value(), other.getFileName() + ""));
    } catch (IllegalArgumentException wrong) {
      throw new SettingsException(other + ": " + wrong.getMessage());
    }
  }

  private static String text(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new SettingsException(
            file + " is over the limit of " + (MAX_BYTES >> 20) + " MiB; is this the right file?");
      }
    } catch (IOException unreadable) {
      throw new SettingsException(
          "cannot read " + file + ": " + UserFiles.reason(unreadable) + "; check that path");
    }
    return HTTP_HEAD.matcher(UserText.decode(bytes)).replaceFirst("");
  }
}
