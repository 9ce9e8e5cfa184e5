package weft.core.link;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.wire.Advert;

/** Chooses the interfaces that a flood goes out on, where several reach the same neighbours. */
final class Outlets {
  private final Map<Address, Integer> wanted = new HashMap<>();

  private Outlets() {}

  /**
   * As few as give each neighbour a copy, or two if this node has so few neighbours that it may be
   * their only source. Of equally good ones, {@code turn} says which comes first.
   */
  static List<MeshInterface> choose(Collection<LinkSet> interfaces, int fewNeighbors, int turn) {
    List<LinkSet> left = new ArrayList<>(interfaces);
    Outlets cover = new Outlets();
    left.stream()
        .flatMap(local -> local.links().stream())
        .filter(Link::symmetric)
        .forEach(link -> cover.wanted.put(link.neighbor(), 1));
    if (cover.wanted.size() <= fewNeighbors) {
      cover.wanted.replaceAll((neighbor, copies) -> 2);
    }
    Collections.rotate(left, turn);
    left.sort(Comparator.comparingInt(local -> -cover.gain(local)));
    List<MeshInterface> chosen = new ArrayList<>();
    for (LinkSet local : left) {
      if (cover.gain(local) > 0) {
        chosen.add(local.local());
        local.links().stream()
            .filter(Link::up)
            .forEach(link -> cover.wanted.merge(link.neighbor(), -1, Integer::sum));
      }
    }
    return chosen;
  }

  /** The loss counts only coarsely, so that like radios tie and take turns. */
  private int gain(LinkSet local) {
    int gain = 0;
    for (Link link : local.links()) {
      if (link.symmetric() && wanted.getOrDefault(link.neighbor(), 0) > 0) {
        Advert.Link told = link.advertised();
        gain += told != null && told.metrics().nlq() > 255 / 2 ? 2 : 1;
      }
    }
    return gain;
  }
}
