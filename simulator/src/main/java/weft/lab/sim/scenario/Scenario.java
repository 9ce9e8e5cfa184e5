package weft.lab.sim.scenario;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.net.Prefix;
import weft.lab.topology.Topology;

/**
 * A mesh, its traffic and the modes to compare on it, with all that a seed decides still open.
 *
 * @param topology the written links, or with a {@code field} only the settings for all nodes
 * @param gateways who announces {@link #INTERNET}: names, or {@link FlowPlan#ANY} for a random node
 * @param loads factors on the rates of the UDP flows, each measured in turn
 * @param frozen whether the routers converge on an ideal medium and stop before the traffic starts
 * @param variants all that can be run, by name
 * @param modes the variants to run unless the user chooses; the others are compared to the first
 */
public record Scenario(
    String name,
    String title,
    Topology topology,
    @Nullable Field field,
    RadioSettings radio,
    List<String> gateways,
    List<UserPlan> primaryUsers,
    List<FlowPlan> flows,
    List<Double> loads,
    Duration warmUp,
    Duration duration,
    boolean frozen,
    Map<String, Variant> variants,
    List<String> modes) {

  /** Every router holds the whole mesh, so memory grows with the square of this. */
  public static final int MAX_NODES = 2000;

  /** What the gateways announce. */
  public static final Prefix INTERNET = Prefix.parse("198.51.100.1/32");

  public int nodeCount() {
    return field == null ? topology.nodes().size() : field.names().size();
  }
}
