package weft.lab.sim.scenario;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Channel;
import weft.core.settings.Settings;

/**
 * Some primary users that are alike. Each is on and off in turn, for exponentially distributed
 * times.
 *
 * @param count how many stand on the field; 0 if each radio of the {@code nodes} has its own
 * @param channel null for the mesh's channels in turn, or for all radios of the {@code nodes}
 * @param place null for a random one
 * @param range in metres
 * @param nodes names, or {@link #ALL}
 * @param region whether the nodes know that the user lives there while it is off
 */
public record UserPlan(
    int count,
    @Nullable Channel channel,
    @Nullable Point place,
    double range,
    List<String> nodes,
    Duration meanOn,
    Duration meanOff,
    boolean region) {

  public static final String ALL = "all";

  /** The parsers refuse a node or a channel that the scenario does not have. */
  static UserPlan read(
      Settings section,
      boolean onField,
      UnaryOperator<String> node,
      Function<String, Channel> channel) {
    boolean atNodes = section.has("nodes");
    if (!atNodes && !onField) {
      throw section.error(
          "nodes", "without a field a primary user has no place; name the nodes that hear it");
    }
    List<String> keys = new ArrayList<>(List.of("nodes", "channel", "on", "off", "region"));
    keys.addAll(atNodes ? List.of() : List.of("count", "x", "y", "range"));
    section.allowOnly(keys);
    return new UserPlan(
        atNodes ? 0 : section.has("count") ? section.integer("count", 1, 1000) : 1,
        section.optional("channel", channel).orElse(null),
        section.has("x") || section.has("y") ? Field.point(section) : null,
        atNodes ? 0 : section.get("range", Units::metres),
        section.list("nodes", node),
        section.duration("on", Duration.ofMillis(100), Duration.ofDays(365)),
        section.duration("off", Duration.ofMillis(100), Duration.ofDays(365)),
        !section.has("region") || section.flag("region"));
  }
}
