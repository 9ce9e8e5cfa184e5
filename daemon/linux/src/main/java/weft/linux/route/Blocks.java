package weft.linux.route;

import java.util.BitSet;
import weft.core.net.Address;
import weft.core.net.Prefix;

/** A set of address blocks, each named by its first 20 bits: at most 128 KiB for a family. */
final class Blocks {
  private static final int BITS = 20;

  private final BitSet ipv4 = new BitSet();
  private final BitSet ipv6 = new BitSet();

  void add(Address address) {
    bits(address).set(block(address));
  }

  /** Adds all blocks that a prefix touches; false if they were all there. */
  boolean add(Prefix prefix) {
    BitSet bits = bits(prefix.network());
    int first = block(prefix.network());
    int end = first + span(prefix);
    if (bits.get(first) && (end == first + 1 || bits.nextClearBit(first) >= end)) {
      return false;
    }
    bits.set(first, end);
    return true;
  }

  boolean isEmpty() {
    return ipv4.isEmpty() && ipv6.isEmpty();
  }

  boolean contains(Address address) {
    return bits(address).get(block(address));
  }

  boolean touches(Prefix prefix) {
    int first = block(prefix.network());
    int next = bits(prefix.network()).nextSetBit(first);
    return next >= 0 && next < first + span(prefix);
  }

  private BitSet bits(Address address) {
    return address.v6() ? ipv6 : ipv4;
  }

  private static int block(Address address) {
    return (int) (address.v6() ? address.high() >>> (64 - BITS) : address.low() >>> (32 - BITS));
  }

  private static int span(Prefix prefix) {
    return 1 << Math.max(0, BITS - prefix.length());
  }
}
