package weft.slca.bulletin;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.time.Nanos;
import weft.core.wire.Malformed;
import weft.slca.reservation.Reservation;

/** The bulletins of the domain's nodes, each with the time at which it was first heard. */
public final class Board {
  private final BiConsumer<Address, Malformed> complaints;
  private Map<Address, Heard> heard = Map.of();

  private record Heard(Bytes bytes, Bulletin bulletin, long at) {}

  /** A malformed bulletin is reported once, and counts as an empty one. */
  public Board(BiConsumer<Address, Malformed> complaints) {
    this.complaints = complaints;
  }

  /** What holds now. Nodes that have left the graph are forgotten, with their reservations. */
  public Demand read(Graph graph, long now) {
    Map<Address, Heard> present = new HashMap<>();
    List<Reservation> reservations = new ArrayList<>();
    Map<Reservation.Key, Long> expiries = new HashMap<>();
    List<Bulletin> bulletins = new ArrayList<>(graph.size());
    for (int node = 0; node < graph.size(); node++) {
      Vertex vertex = graph.vertex(node);
      Heard latest = heard.get(vertex.id());
      if (latest == null || !latest.bytes().equals(vertex.modeData())) {
        latest = new Heard(vertex.modeData(), decode(vertex), now);
      }
      present.put(vertex.id(), latest);
      bulletins.add(latest.bulletin());
      for (Bulletin.Claim claim : latest.bulletin().claims()) {
        long expiry = latest.at() + claim.validMillis() * Nanos.MILLISECOND;
        if (expiry > now) {
          reservations.add(claim.reservation());
          expiries.put(claim.reservation().key(), expiry);
        }
      }
    }
    heard = present;
    Collections.sort(reservations);
    return new Demand(reservations, expiries, bulletins);
  }

  private Bulletin decode(Vertex vertex) {
    try {
      return BulletinCodec.decode(vertex.id(), vertex.modeData());
    } catch (Malformed malformed) {
      complaints.accept(vertex.id(), malformed);
      return Bulletin.EMPTY;
    }
  }
}
