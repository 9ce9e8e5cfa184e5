package weft.samer.mesh;

/**
 * How far the candidate mesh spreads.
 *
 * @param maxHops H; it shapes the order, so all nodes must agree on it
 * @param maxCostRatio C, as a multiple of the node's own cost
 * @param sidestepGain how many times wider a path must be to be worth one more hop
 * @param spreadGateways whether a default route's flows may go to several gateways
 * @param sharedAir whether hops on one channel take air from each other
 */
public record Bounds(
    int maxHops,
    double maxCostRatio,
    double sidestepGain,
    boolean spreadGateways,
    boolean sharedAir) {}
