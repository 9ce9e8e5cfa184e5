package weft.samer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.net.Radio;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.samer.mesh.Bounds;
import weft.samer.metric.Advertisement;
import weft.samer.metric.Availability;

/** Builds advertised meshes, and keeps each link's SThr apart for the tests' own arithmetic. */
public final class Networks {
  public static final Bounds DEFAULTS = new Bounds(32, 2, 1.25, false, false);

  private static final int BLOCKS = 5;
  private static final double RANGE_METRES = 350;

  private final List<Arc> arcs = new ArrayList<>();
  private final List<Map<Address, Availability>> shares = new ArrayList<>();
  private final long[][] idleBps;
  private int lastRadio;

  public Networks(int size) {
    idleBps = new long[size][size];
    IntStream.range(0, size).forEach(node -> shares.add(new HashMap<>()));
  }

  /**
   * The paper's scene at its density of 52 nodes in 1500 m × 1500 m: five blocks of 2 Mbit/s, each
   * taken by a primary user at a node with probability 0.1. The paper gives no range and no
   * secondary load; here they are 350 m and up to {@code mostBusy} percent per node and block.
   */
  public static Networks likeThePaper(int size, int mostBusy, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double side = 1500 * Math.sqrt(size / 52.0);
    double[] x = random.doubles(size, 0, side).toArray();
    double[] y = random.doubles(size, 0, side).toArray();
    int[][] free = new int[size][BLOCKS];
    for (int[] node : free) {
      for (int block = 0; block < BLOCKS; block++) {
        node[block] = random.nextDouble() < 0.1 ? 0 : 100 - random.nextInt(mostBusy + 1);
      }
    }
    Networks net = new Networks(size);
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        if (Math.hypot(x[a] - x[b], y[a] - y[b]) <= RANGE_METRES) {
          net.shareBlocks(a, b, free);
        }
      }
    }
    return net;
  }

  private void shareBlocks(int a, int b, int[][] free) {
    int common = 0;
    int freeSum = 0;
    for (int block = 0; block < BLOCKS; block++) {
      int least = Math.min(free[a][block], free[b][block]);
      if (least > 0) {
        join(a, b, radio(block + 1, true), Rate.mbit(2), Rate.mbit(2));
        common++;
        freeSum += least;
      }
    }
    if (common > 0) {
      Availability share = new Availability(freeSum / common, freeSum / common, false);
      advertise(a, b, share).advertise(b, a, share);
    }
  }

  /** Any pairs linked, with rates over four decades, unequal each way, and any advertisements. */
  public static Networks hostile(int size, double density, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Networks net = new Networks(size);
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        if (random.nextDouble() < density) {
          net.join(a, b, radio(1, true), anyRate(random), anyRate(random));
          net.advertise(a, b, anyShares(random)).advertise(b, a, anyShares(random));
        }
      }
    }
    return net;
  }

  private static Rate anyRate(SplittableRandom random) {
    return Rate.mbit(List.of(0.1, 6.0, 8.0, 8.0, 10.0, 54.0, 1000.0).get(random.nextInt(7)));
  }

  private static Availability anyShares(SplittableRandom random) {
    return new Availability(random.nextInt(1, 101), random.nextInt(1, 101), random.nextInt(4) == 0);
  }

  /** A link on a channel of its own. */
  public Networks link(int a, int b, double mbit) {
    return join(a, b, radio(++lastRadio, true), Rate.mbit(mbit), Rate.mbit(mbit));
  }

  /** A link whose ends have no link-local addresses. */
  public Networks v4Link(int a, int b, double mbit) {
    return join(a, b, radio(++lastRadio, false), Rate.mbit(mbit), Rate.mbit(mbit));
  }

  public Networks advertise(int from, int to, Availability availability) {
    shares.get(from).put(id(to), availability);
    return this;
  }

  private Networks join(int a, int b, Radio radio, Rate there, Rate back) {
    LinkMetrics forth = LinkMetrics.clean(there);
    LinkMetrics reverse = LinkMetrics.clean(back);
    arcs.add(new Arc(a, b, radio, radio, forth, reverse, LinkMetrics.ETX_ONE));
    arcs.add(new Arc(b, a, radio, radio, reverse, forth, LinkMetrics.ETX_ONE));
    idleBps[a][b] += there.bitsPerSecond();
    idleBps[b][a] += back.bitsPerSecond();
    return this;
  }

  private static Radio radio(int id, boolean v6) {
    Address linkLocal = v6 ? Address.parse("fe80::" + id) : null;
    Channel channel = new Channel(5000 + 20 * id, 20);
    return new Radio(id, LinkType.WIRELESS, channel, id, 0, false, false, linkLocal);
  }

  public static Address id(int node) {
    return Address.v4(0x0A4D0001 + node);
  }

  public int size() {
    return idleBps.length;
  }

  /** A link's SThr without own load; 0 if there is no link. */
  public long widthBps(int from, int to) {
    return idleBps[from][to]
        * shares.get(from).getOrDefault(id(to), Availability.IDLE).standing()
        / 100;
  }

  public Graph graph() {
    return Graph.of(
        IntStream.range(0, size())
            .mapToObj(
                n -> new Vertex(id(n), "", List.of(), new Advertisement(shares.get(n)).encode()))
            .toList(),
        arcs);
  }

  /** The mesh as one node sees it, each node announcing its own address. */
  public MeshView view(int self) {
    return new MeshView(
        graph(),
        self,
        IntStream.range(0, size())
            .mapToObj(n -> new Destination(List.of(n), List.of(Scope.of(Prefix.host(id(n))))))
            .toList());
  }
}
