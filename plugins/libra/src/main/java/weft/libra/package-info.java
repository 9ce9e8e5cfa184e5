/**
 * LIBRA, from Yang, Wang and Kravets, "Interference-aware Load Balancing for Multihop Wireless
 * Networks"; equation and section numbers are that paper's. The mode is a function from the
 * domain's graph to tables, rules and packet edits. It has no messages and no timers.
 */
@NullMarked
package weft.libra;

import org.jspecify.annotations.NullMarked;
