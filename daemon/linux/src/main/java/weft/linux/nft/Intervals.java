package weft.linux.nft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.core.net.Prefix;
import weft.linux.nft.Transaction.Element;

/** Turns prefixes into the starts and ends of an interval set, in which nothing may overlap. */
final class Intervals {
  private Intervals() {}

  /** The prefixes are of one family. An interval that reaches the last address has no end. */
  static List<Element> of(Collection<Prefix> prefixes) {
    List<Element> elements = new ArrayList<>();
    Prefix previous = null;
    for (Prefix prefix : new TreeSet<>(prefixes)) {
      if (previous != null && previous.contains(prefix)) {
        continue;
      }
      previous = prefix;
      byte[] start = prefix.network().toBytes();
      int last = elements.size() - 1;
      if (last >= 0 && Arrays.equals(elements.get(last).key(), start)) {
        elements.remove(last);
      } else {
        elements.add(new Element(start, false));
      }
      byte[] end = after(prefix);
      if (end != null) {
        elements.add(new Element(end, true));
      }
    }
    return elements;
  }

  private static byte @Nullable [] after(Prefix prefix) {
    byte[] bytes = prefix.network().toBytes();
    for (int bit = prefix.length() - 1; bit >= 0; bit--) {
      int mask = 0x80 >> (bit % 8);
      bytes[bit / 8] ^= (byte) mask;
      if ((bytes[bit / 8] & mask) != 0) {
        return bytes;
      }
    }
    return null;
  }
}
