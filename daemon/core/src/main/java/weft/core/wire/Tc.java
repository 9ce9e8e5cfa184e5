package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;

/**
 * The body of an LQ_TC, or of the TC of RFC 3626, 9.1, which has neither borders nor qualities.
 *
 * @param whole whether it lists all of the originator's neighbours. olsrd's inner borders depend on
 *     its host's byte order, so a fragment's are neither read nor written
 */
public record Tc(int ansn, boolean whole, List<Edge> edges) {
  /** A neighbour's main address and the best link to it. */
  public record Edge(Address neighbor, Quality quality) {}

  /** As many TCs as the edges need; none for no edges, which would read as a goodbye. */
  public static List<Tc> split(int ansn, List<Edge> edges) {
    List<List<Edge>> batches = Batches.of(edges, edge -> 8, Message.FLOODED_BODY_LIMIT - 4);
    return batches.stream().map(batch -> new Tc(ansn, batches.size() == 1, batch)).toList();
  }

  /** Erases the originator's edges, aliases and networks everywhere. */
  public static Tc goodbye(int ansn) {
    return new Tc(ansn, true, List.of());
  }

  public boolean isGoodbye() {
    return whole && edges.isEmpty();
  }

  public static Tc decode(Bytes body) {
    WireReader in = new WireReader(body);
    int ansn = in.u16();
    boolean whole = in.u16() == 0xFFFF;
    List<Edge> edges = new ArrayList<>();
    while (in.hasMore()) {
      edges.add(new Edge(in.address(), Quality.read(in)));
    }
    return new Tc(ansn, whole, edges);
  }

  /** It counts as whole, since a newer ANSN ends the older edges at once (RFC 3626, 9.5). */
  public static Tc decodeRfc(Bytes body) {
    WireReader in = new WireReader(body);
    int ansn = in.u16();
    in.u16();
    List<Edge> edges = new ArrayList<>();
    while (in.hasMore()) {
      edges.add(new Edge(in.address(), Quality.RFC3626));
    }
    return new Tc(ansn, true, edges);
  }

  public Bytes encodeRfc() {
    WireWriter out = new WireWriter().u16(ansn).u16(0);
    edges.forEach(edge -> out.address(edge.neighbor()));
    return out.toBytes();
  }

  public Bytes encode() {
    WireWriter out = new WireWriter().u16(ansn).u16(whole ? 0xFFFF : 0);
    edges.forEach(edge -> edge.quality().write(out.address(edge.neighbor())));
    return out.toBytes();
  }
}
