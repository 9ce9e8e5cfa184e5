package weft.linux.route;

import weft.core.forwarding.ForwardingState;

/**
 * Where in the kernel a forwarding state goes.
 *
 * @param defaultTable where the base table's default routes go, which may be that table itself
 * @param baseRule whether rules lead to those two, where they are not main
 */
public record Layout(
    int baseTable,
    int defaultTable,
    boolean baseRule,
    int tableOffset,
    int rulePriority,
    int metric,
    int markMask,
    boolean nexthopObjects) {
  static final int MAIN_TABLE = 254;

  /** Whether Weft's routes may go into a table. */
  boolean writes(int table) {
    return table == baseTable || table == defaultTable || table > tableOffset;
  }

  /** The kernel's number for one of the state's tables. */
  int table(int number) {
    return number == ForwardingState.BASE ? baseTable : tableOffset + number;
  }
}
