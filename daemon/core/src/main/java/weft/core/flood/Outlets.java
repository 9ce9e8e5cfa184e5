package weft.core.flood;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.wire.Advert;

/** Chooses the interfaces that a flood goes out on, where several reach the same neighbours. */
public final class Outlets {
  /** With more neighbours than this, most copies of a flood are spare. */
  static final int FEW_NEIGHBORS = 4;

  private final Node node;
  private final Neighborhood neighborhood;
  private @Nullable List<MeshInterface> chosen;
  private long chosenAt;

  public Outlets(Node node, Neighborhood neighborhood) {
    this.node = node;
    this.neighborhood = neighborhood;
  }

  /** A link has changed. */
  public void outdate() {
    chosen = null;
  }

  /** Interfaces that are equally good take turns, a second each. */
  List<MeshInterface> get() {
    if (chosen == null || node.now() - chosenAt > Nanos.SECOND) {
      chosen = choose();
      chosenAt = node.now();
    }
    return chosen;
  }

  /**
   * As few as give each neighbour a copy, or two if this node has so few neighbours that it may be
   * their only source.
   */
  private List<MeshInterface> choose() {
    Map<MeshInterface, List<Link>> links = new HashMap<>();
    Map<Address, Integer> wanted = new HashMap<>();
    for (Link link : neighborhood.links()) {
      if (link.symmetric()) {
        links.computeIfAbsent(link.local(), absent -> new ArrayList<>()).add(link);
        wanted.put(link.neighbor(), 1);
      }
    }
    if (wanted.size() <= FEW_NEIGHBORS) {
      wanted.replaceAll((neighbor, copies) -> 2);
    }
    List<MeshInterface> left = new ArrayList<>(neighborhood.interfaces());
    Collections.rotate(left, node.random().nextInt());
    left.sort(
        Comparator.comparingInt(local -> -gain(links.getOrDefault(local, List.of()), wanted)));
    List<MeshInterface> cover = new ArrayList<>();
    for (MeshInterface local : left) {
      List<Link> here = links.getOrDefault(local, List.of());
      if (gain(here, wanted) > 0) {
        cover.add(local);
        here.stream()
            .filter(Link::up)
            .forEach(link -> wanted.merge(link.neighbor(), -1, Integer::sum));
      }
    }
    return cover;
  }

  /** The loss counts only coarsely, so that like radios tie. */
  private static int gain(List<Link> links, Map<Address, Integer> wanted) {
    int gain = 0;
    for (Link link : links) {
      if (wanted.getOrDefault(link.neighbor(), 0) > 0) {
        Advert.Link told = link.advertised();
        gain += told != null && told.metrics().nlq() > 255 / 2 ? 2 : 1;
      }
    }
    return gain;
  }
}
