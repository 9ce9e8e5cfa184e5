package weft.lab.sim.scenario;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.core.net.Channel;
import weft.core.settings.Settings;
import weft.lab.topology.Node;

/**
 * A rectangle on which nodes stand or move. Distance decides their links.
 *
 * @param places the nodes whose place is given
 * @param scattered how many more there are, n1 and so on, at random places
 * @param radios how many of the {@code channels} each node has a radio on, drawn at random
 * @param connected whether to draw again until every node can reach every other
 * @param moving how many of the scattered nodes walk from one random point to the next
 * @param speed in metres a second
 */
public record Field(
    double width,
    double height,
    Map<String, Place> places,
    int scattered,
    List<Channel> channels,
    int radios,
    boolean connected,
    int moving,
    double speed) {

  private static final int MAX_CHANNELS = 16;
  private static final int MAX_RADIOS = 10_000;

  /** Where a node starts, its radios, and the points that it then walks to, one after the other. */
  public record Place(Point point, List<Channel> channels, List<Point> way) {}

  static Field read(Settings section) {
    section.allowOnly(
        List.of(
            "width",
            "height",
            "places",
            "nodes",
            "channels",
            "radios",
            "connected",
            "moving",
            "speed"));
    List<Channel> channels = channels(section, List.of(Channel.ofNumber(1)));
    int scattered = section.has("nodes") ? section.integer("nodes", 0, Scenario.MAX_NODES) : 0;
    Field field =
        new Field(
            section.get("width", Units::metres),
            section.get("height", Units::metres),
            section.has("places") ? places(section.section("places"), channels) : Map.of(),
            scattered,
            channels,
            section.has("radios") ? section.integer("radios", 1, channels.size()) : channels.size(),
            section.has("connected") ? section.flag("connected") : scattered > 0,
            section.has("moving") ? section.integer("moving", 0, scattered) : 0,
            section.optional("speed", Units::metresPerSecond).orElse(1.4));
    List<String> names = field.names();
    if (names.size() < 2 || names.size() > Scenario.MAX_NODES) {
      throw section.error("nodes", "a field holds 2 to " + Scenario.MAX_NODES + " nodes");
    }
    if (scattered * field.radios()
            + field.places().values().stream().mapToInt(place -> place.channels().size()).sum()
        > MAX_RADIOS) {
      throw section.error("radios", "a field holds at most " + MAX_RADIOS + " radios; use fewer");
    }
    if (Set.copyOf(names).size() < names.size()) {
      throw section.error(
          "places", "n1 to n" + scattered + " are the scattered nodes; use other names");
    }
    return field;
  }

  private static List<Channel> channels(Settings section, List<Channel> otherwise) {
    List<Channel> channels =
        section.list("channels", Channel::parse).stream().distinct().sorted().toList();
    if (channels.size() > MAX_CHANNELS) {
      throw section.error("channels", "list at most " + MAX_CHANNELS);
    }
    return channels.isEmpty() ? otherwise : channels;
  }

  private static Map<String, Place> places(Settings all, List<Channel> channels) {
    Map<String, Place> places = new TreeMap<>();
    for (String name : all.names()) {
      String key = ConfigUtil.joinPath(name);
      Settings section = all.section(key);
      section.allowOnly(List.of("x", "y", "channels", "way"));
      try {
        Node.checkName(name);
      } catch (IllegalArgumentException wrong) {
        throw all.error(key, String.valueOf(wrong.getMessage()));
      }
      List<Settings> way = section.sections("way");
      way.forEach(stop -> stop.allowOnly(List.of("x", "y")));
      places.put(
          name,
          new Place(
              point(section),
              channels(section, channels),
              way.stream().map(Field::point).toList()));
    }
    return places;
  }

  static Point point(Settings section) {
    return new Point(section.get("x", Units::metres), section.get("y", Units::metres));
  }

  /** The placed nodes, then the scattered ones. */
  public List<String> names() {
    return Stream.concat(
            places.keySet().stream(), IntStream.rangeClosed(1, scattered).mapToObj(n -> "n" + n))
        .toList();
  }

  public Point anywhere(RandomGenerator random) {
    return new Point(width * random.nextDouble(), height * random.nextDouble());
  }

  /** A place for each of the {@link #names}. */
  List<Place> draw(RandomGenerator random) {
    List<Place> all = new ArrayList<>(places.values());
    for (int n = 0; n < scattered; n++) {
      List<Channel> tuned = new ArrayList<>(channels);
      while (tuned.size() > radios) {
        tuned.remove(random.nextInt(tuned.size()));
      }
      all.add(new Place(anywhere(random), tuned, List.of()));
    }
    return all;
  }
}
