package weft.linux.route;

import weft.core.net.Scope;

/**
 * A route of the operator's, the kernel's or another program's.
 *
 * @param metric unsigned
 * @param index that of its first next hop's interface, or 0
 */
public record ForeignRoute(
    int table, Scope scope, int protocol, int metric, boolean forwards, int index) {
  private static final int RTPROT_KERNEL = 2;

  boolean connected() {
    return protocol == RTPROT_KERNEL;
  }
}
