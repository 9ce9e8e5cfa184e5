package weft.core.mode;

import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;

/**
 * A working link from this node.
 *
 * @param neighbor the neighbour's router ID
 * @param hop the local interface and the neighbour's address on the link
 * @param radio the local radio's ID
 * @param neighborRadio the ID of the radio at the other end; 0 for an olsrd node
 */
public record LocalLink(
    Address neighbor, NextHop hop, int radio, int neighborRadio, LinkMetrics metrics) {}
