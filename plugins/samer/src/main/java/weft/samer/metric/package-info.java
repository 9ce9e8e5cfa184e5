/**
 * What spectrum a link has to offer, and how a node advertises that.
 *
 * <h2>On the wire</h2>
 *
 * <p>The mode's data in a node's advertisement is a list of type-length-value fields. Field 1 has
 * seven bytes for each link that is not idle: the neighbour's router ID, free and standing as
 * percentages (1 to 100) of the link's idle throughput, and flags (1: held). Unknown fields and
 * flags are skipped.
 */
@NullMarked
package weft.samer.metric;

import org.jspecify.annotations.NullMarked;
