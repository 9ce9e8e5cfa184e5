package weft.core.mode;

import java.util.Set;

/**
 * What a mode asks of the core.
 *
 * @param needs measurements beyond loss; nothing else is probed or advertised
 * @param parameters a text of every setting on which nodes must agree. Nodes form a domain only if
 *     their modes' names and these texts are equal
 * @param ports UDP ports of its own
 */
public record Traits(Reach reach, Set<Measure> needs, String parameters, Set<Integer> ports) {
  /** A link-state mode that routes inside its domain. */
  public static Traits domain(Set<Measure> needs, String parameters) {
    return new Traits(Reach.DOMAIN, needs, parameters, Set.of());
  }

  /** The part of the mesh that a mode routes over. */
  public enum Reach {
    /** All of it, olsrd nodes too; only routing by {@code Arc.etxCost} agrees with them. */
    MESH,
    /** The connected nodes with the same mode and parameters. ETX serves for the rest. */
    DOMAIN,
    /** No topology is flooded or kept; the mode finds its own routes. */
    ON_DEMAND
  }

  /** What can be measured on demand. */
  public enum Measure {
    RATE,
    RTT,
    LOAD,
    SPECTRUM
  }
}
