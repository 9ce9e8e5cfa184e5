package weft.linux.nft;

import java.util.Locale;

/** The base chains of Weft's table. Each exists only while it has work. */
enum Chain {
  /** Prerouting, at the mangle priority. */
  ARRIVING("filter", 0, -150),
  SENDERS("filter", 0, -149),
  /** Output; a change of the mark there makes the kernel route the packet again. */
  ORIGINATING("route", 3, -150),
  USE_IN("filter", 1, 50),
  // Postrouting, in this order, and before source NAT hides a flow's addresses.
  SILENCE("filter", 4, 50),
  LEAVING("filter", 4, 51),
  NEXTHOPS("filter", 4, 52),
  METERS("filter", 4, 53),
  USE_OUT("filter", 4, 54),
  /** Egress, in the table of {@link Departures}. */
  DEPARTURES("filter", 1, 0);

  final String type;
  final int hook;
  final int priority;

  Chain(String type, int hook, int priority) {
    this.type = type;
    this.hook = hook;
    this.priority = priority;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
