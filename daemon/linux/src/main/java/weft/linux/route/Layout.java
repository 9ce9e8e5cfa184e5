package weft.linux.route;

import weft.core.forwarding.ForwardingState;

/**
 * Where in the kernel a forwarding state goes.
 *
 * @param baseRule whether a rule leads to a base table that is not main
 */
public record Layout(
    int baseTable,
    boolean baseRule,
    int tableOffset,
    int rulePriority,
    int metric,
    int markMask,
    boolean nexthopObjects) {
  static final int MAIN_TABLE = 254;

  /** The kernel's number for one of the state's tables. */
  int table(int number) {
    return number == ForwardingState.BASE ? baseTable : tableOffset + number;
  }
}
