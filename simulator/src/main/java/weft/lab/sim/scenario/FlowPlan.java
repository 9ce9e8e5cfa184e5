package weft.lab.sim.scenario;

import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Rate;
import weft.core.settings.Settings;
import weft.lab.topology.Node;

/**
 * Some flows that are alike, and are counted together.
 *
 * @param from a node's name or {@link #ANY}
 * @param to also {@link #INTERNET} or {@link #EDGE}
 * @param rate of a UDP flow's payload; null for TCP, which sends what it can
 * @param size a packet's payload in bytes
 * @param start after the warm-up
 * @param reserved whether the source reserves the rate, in a mode that has reservations
 */
public record FlowPlan(
    String name,
    int count,
    String from,
    String to,
    @Nullable Rate rate,
    int size,
    Duration start,
    boolean reserved) {

  /** A random node of the largest connected part. */
  public static final String ANY = "any";

  /** Whichever gateway the routes lead to. */
  public static final String INTERNET = "internet";

  /** In turn, the node nearest to the middle of each side of the field. */
  public static final String EDGE = "edge";

  public static final int MAX_FLOWS = 1000;

  private static final Rate USUAL_RATE = Rate.mbit(0.2);

  /** The traffic of a file that names none. */
  static final FlowPlan USUAL =
      new FlowPlan("udp", 10, ANY, ANY, USUAL_RATE, 512, Duration.ZERO, false);

  private enum Protocol {
    UDP,
    TCP
  }

  /** The parsers refuse an end that the scenario does not have. */
  static FlowPlan read(
      Settings section,
      Duration duration,
      UnaryOperator<String> source,
      UnaryOperator<String> sink) {
    section.allowOnly(
        List.of("name", "count", "from", "to", "proto", "rate", "size", "start", "reserve"));
    boolean tcp = section.has("proto") && section.choice("proto", Protocol.class) == Protocol.TCP;
    for (String key : List.of("rate", "reserve")) {
      if (tcp && section.has(key)) {
        throw section.error(key, "a TCP flow sends what it can; remove this, or set proto = udp");
      }
    }
    String from = section.optional("from", source).orElse(ANY);
    String to = section.optional("to", sink).orElse(ANY);
    if (from.equals(to) && !from.equals(ANY)) {
      throw section.error("to", "the flow ends where it starts; name another node");
    }
    return new FlowPlan(
        section.optional("name", Node::checkName).orElse(tcp ? "tcp" : "udp"),
        section.has("count") ? section.integer("count", 1, MAX_FLOWS) : 1,
        from,
        to,
        tcp ? null : section.optional("rate", RadioSettings::rate).orElse(USUAL_RATE),
        section.has("size") ? section.integer("size", 16, 1448) : tcp ? 1448 : 512,
        section.has("start")
            ? section.duration("start", Duration.ZERO, duration.minusMillis(500))
            : Duration.ZERO,
        section.has("reserve") && section.flag("reserve"));
  }
}
