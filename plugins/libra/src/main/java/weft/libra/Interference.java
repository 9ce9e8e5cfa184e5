package weft.libra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts |N_i(c) ∪ N_j(c)| for every arc: the nodes with a radio on its channel within two radio
 * hops of either end, the ends included. Sets of nodes are rows of bits, a block of nodes at a
 * time, so that memory grows with the mesh and not with its square.
 */
final class Interference {
  private static final int MAX_WORDS = 16;

  private final Ports ports;
  private final int words;
  private final List<Band> distinct = new ArrayList<>();
  private final int[] bandOfPort;
  private final int[] counts;

  private Interference(Ports ports, Bands bands) {
    this.ports = ports;
    words = Math.min(MAX_WORDS, ports.nodeCount() / Long.SIZE + 1);
    counts = new int[ports.arcCount()];
    bandOfPort = new int[ports.count()];
    Map<Band, Integer> numbers = new HashMap<>();
    for (int port = 0; port < ports.count(); port++) {
      bandOfPort[port] = numbers.computeIfAbsent(bands.of(port), this::number);
    }
  }

  private int number(Band band) {
    distinct.add(band);
    return distinct.size() - 1;
  }

  /** The count for each arc; 0 for one that is not on the air. */
  static int[] count(Ports ports, Bands bands) {
    Interference interference = new Interference(ports, bands);
    int block = interference.words * Long.SIZE;
    for (int from = 0; from < ports.nodeCount(); from += block) {
      interference.countAmong(from, Math.min(ports.nodeCount(), from + block));
    }
    return interference.counts;
  }

  private void countAmong(int from, int to) {
    long[] near = new long[ports.nodeCount() * words];
    long[] tuned = new long[distinct.size() * words];
    for (int node = from; node < to; node++) {
      set(near, node, node - from);
      for (int port = ports.first(node); port < ports.end(node); port++) {
        set(tuned, bandOfPort[port], node - from);
      }
    }
    near = oneHopFurther(oneHopFurther(near));
    long[] disturbed = withOverlapping(tuned);
    for (int arc = 0; arc < counts.length; arc++) {
      if (ports.onAir(arc)) {
        int i = ports.node(ports.source(arc)) * words;
        int j = ports.node(ports.target(arc)) * words;
        int c = bandOfPort[ports.source(arc)] * words;
        int count = 0;
        for (int word = 0; word < words; word++) {
          count += Long.bitCount((near[i + word] | near[j + word]) & disturbed[c + word]);
        }
        counts[arc] += count;
      }
    }
  }

  private long[] oneHopFurther(long[] near) {
    long[] further = near.clone();
    int[] mergedInto = new int[ports.nodeCount()];
    Arrays.fill(mergedInto, -1);
    for (int arc = 0; arc < counts.length; arc++) {
      int node = ports.node(ports.source(arc));
      int neighbor = ports.node(ports.target(arc));
      if (mergedInto[neighbor] != node && ports.onAir(arc)) {
        mergedInto[neighbor] = node;
        merge(further, node, near, neighbor);
      }
    }
    return further;
  }

  private long[] withOverlapping(long[] tuned) {
    long[] disturbed = new long[tuned.length];
    for (int band = 0; band < distinct.size(); band++) {
      for (int other = 0; other < distinct.size(); other++) {
        if (distinct.get(band).overlaps(distinct.get(other))) {
          merge(disturbed, band, tuned, other);
        }
      }
    }
    return disturbed;
  }

  private void set(long[] rows, int row, int bit) {
    rows[row * words + bit / Long.SIZE] |= 1L << (bit % Long.SIZE);
  }

  private void merge(long[] into, int row, long[] from, int fromRow) {
    for (int word = 0; word < words; word++) {
      into[row * words + word] |= from[fromRow * words + word];
    }
  }
}
