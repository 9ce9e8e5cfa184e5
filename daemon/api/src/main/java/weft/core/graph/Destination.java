package weft.core.graph;

import java.util.List;
import weft.core.net.Scope;

/**
 * Prefixes that are routed alike because the same nodes announce them: one node's addresses and
 * networks, or a default route that several gateways offer.
 *
 * @param nodes the announcers' indexes in the graph, ascending; reaching any of them will do
 */
public record Destination(List<Integer> nodes, List<Scope> scopes) {}
