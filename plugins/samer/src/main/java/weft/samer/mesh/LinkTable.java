package weft.samer.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.net.Channel;
import weft.core.wire.Malformed;
import weft.samer.metric.Advertisement;
import weft.samer.metric.Availability;
import weft.samer.metric.Blocks;

/**
 * The mesh with one link per ordered pair of neighbours, whatever their radios. Links are numbered;
 * those of node n run from {@code first[n]} to before {@code first[n + 1]}, by rising neighbour.
 */
public final class LinkTable {
  final int[] first;
  final int[] to;

  /** The link in the other direction, or -1. */
  final int[] back;

  /** SThr. */
  final long[] freeBps;

  /** SThr without the mesh's own load; see {@link Availability#standing}. */
  final long[] standingBps;

  final boolean[] held;

  /** A bit for each channel of the link; none if shared air is not counted. */
  final long[] air;

  private final @Nullable List<Optional<Channel>> channels;
  private int malformed;

  /** The links that carry one address family. */
  public LinkTable(Graph graph, boolean v6, boolean sharedAir) {
    channels = sharedAir ? new ArrayList<>() : null;
    int arcs = 0;
    for (int node = 0; node < graph.size(); node++) {
      arcs += graph.from(node).size();
    }
    first = new int[graph.size() + 1];
    to = new int[arcs];
    back = new int[arcs];
    freeBps = new long[arcs];
    standingBps = new long[arcs];
    held = new boolean[arcs];
    air = new long[arcs];
    for (int node = 0; node < graph.size(); node++) {
      first[node + 1] = addLinks(graph, node, v6);
    }
    for (int node = 0; node < graph.size(); node++) {
      for (int link = first[node]; link < first[node + 1]; link++) {
        back[link] = link(to[link], node);
      }
    }
  }

  /** A node's arcs, in one list per neighbour, by rising neighbour. */
  public static List<List<Arc>> byNeighbor(Graph graph, int node) {
    List<Arc> arcs = new ArrayList<>(graph.from(node));
    arcs.sort(Comparator.comparingInt(Arc::to));
    List<List<Arc>> bundles = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= arcs.size(); end++) {
      if (end == arcs.size() || arcs.get(end).to() != arcs.get(start).to()) {
        bundles.add(arcs.subList(start, end));
        start = end;
      }
    }
    return bundles;
  }

  private int addLinks(Graph graph, int node, boolean v6) {
    Advertisement advertisement = Advertisement.EMPTY;
    try {
      advertisement = Advertisement.decode(graph.vertex(node).modeData());
    } catch (Malformed unreadable) {
      malformed++;
    }
    int link = first[node];
    for (List<Arc> parallel : byNeighbor(graph, node)) {
      long idleBps = 0;
      for (Arc block : Blocks.usable(parallel, v6)) {
        idleBps += Blocks.idleBps(channels == null ? block.metrics() : block.balanced());
        air[link] |= bit(block);
      }
      if (idleBps > 0) {
        to[link] = parallel.get(0).to();
        Availability shares = advertisement.of(graph.vertex(to[link]).id());
        freeBps[link] = idleBps * shares.free() / 100;
        standingBps[link] = idleBps * shares.standing() / 100;
        held[link++] = shares.held();
      }
    }
    return link;
  }

  /** Channels that overlap have one bit, and so have all that are unknown. */
  private long bit(Arc block) {
    if (channels == null || !block.wireless()) {
      return 0;
    }
    int index = 0;
    while (index < channels.size()
        && !Blocks.overlap(channels.get(index).orElse(null), block.channel())) {
      index++;
    }
    if (index == channels.size()) {
      channels.add(Optional.ofNullable(block.channel()));
    }
    return 1L << index;
  }

  /** The share of a link's channels that are among some others. */
  double shared(int link, long otherAir) {
    return (double) Long.bitCount(air[link] & otherAir) / Math.max(1, Long.bitCount(air[link]));
  }

  public int size() {
    return first.length - 1;
  }

  /** How many nodes' mode data could not be read. Their links count as idle, at all nodes alike. */
  public int malformed() {
    return malformed;
  }

  /** Whether both give the same candidate mesh. */
  public boolean sameAs(LinkTable other) {
    return Arrays.equals(first, other.first)
        && Arrays.equals(to, other.to)
        && Arrays.equals(freeBps, other.freeBps)
        && Arrays.equals(standingBps, other.standingBps)
        && Arrays.equals(air, other.air)
        && Arrays.equals(held, other.held);
  }

  private int link(int from, int neighbor) {
    return Math.max(-1, Arrays.binarySearch(to, first[from], first[from + 1], neighbor));
  }
}
