package weft.samer.mesh;

import weft.core.net.Address;

/**
 * A neighbour that a node may hand a destination's packets to.
 *
 * @param node its index in the graph
 * @param hops the length of the path through it
 * @param sideways whether it is no closer to the destination than the node itself
 * @param linkBps the advertised SThr of the link to it
 * @param onwardBps the PSA from it to the destination over the candidate mesh
 * @param widestBps the PSA of the widest path of at most H hops through it, without the mesh's own
 *     load; its cost is the inverse
 * @param shared the share of the link's channels that the next two hops use too
 */
public record Candidate(
    Address neighbor,
    int node,
    int hops,
    boolean sideways,
    long linkBps,
    long onwardBps,
    long widestBps,
    double shared) {}
