/**
 * The sysctls that a mesh router needs, and their way back.
 *
 * <p>Weft writes a value only if it differs. It sets forwarding and {@code rp_filter} again when
 * something else changes them. An interface that leaves the mesh gets its own values back.
 *
 * <p>Besides those that routing needs, these are set where possible, without a warning if not:
 *
 * <ul>
 *   <li>{@code ipv4.conf.IF.accept_redirects} becomes 0. Only Weft chooses next hops.
 *   <li>{@code ipv4.conf.IF.arp_ignore} becomes 1. With several mesh interfaces, each answers only
 *       for its own address.
 *   <li>{@code ipv4.neigh.IF.retrans_time_ms}, {@code ucast_solicit}, {@code mcast_solicit}, and
 *       IPv6's becomes 200, 25, 15. Address resolution must survive a lossy link.
 *   <li>{@code ipv4.conf.*.rp_filter} elsewhere becomes what {@code all} was. Your uplink keeps its
 *       filter.
 *   <li>{@code ipv6.conf.*.accept_ra} becomes 2, if it is 1. With forwarding on, a gateway keeps
 *       its advertised default route.
 * </ul>
 */
@NullMarked
package weft.linux.sysctl;

import org.jspecify.annotations.NullMarked;
