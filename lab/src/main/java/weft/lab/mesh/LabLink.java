package weft.lab.mesh;

import java.util.List;
import java.util.function.UnaryOperator;
import weft.lab.topology.Link;
import weft.lab.topology.Port;

/** The links between two nodes of a running lab, or the one on some channel. */
public final class LabLink {
  private final Lab lab;
  private final List<Link> links;

  LabLink(Lab lab, List<Link> links) {
    this.lab = lab;
    this.links = links;
  }

  /** Drops every frame while the carrier stays up. */
  public void cut() {
    links.forEach(link -> lab.air().cut(link, true));
  }

  /** Ends a cut. */
  public void mend() {
    links.forEach(link -> lab.air().cut(link, false));
  }

  /**
   * Takes the carrier from both ends of a cable, or gives it back. Of a radio link it is the radio
   * of the first node that fails, with all its links.
   */
  public void carrier(boolean on) {
    List<Port> ports =
        links.stream()
            .flatMap(
                link ->
                    (link.channel() == null
                            ? List.of(link.from(), link.to())
                            : List.of(link.from()))
                        .stream().map(end -> lab.node(end).port(link.interfaceAt(end))))
            .toList();
    lab.air().carrier(ports, on);
  }

  /** Changes loss, rate or delay: {@code change(link -> link.loss(0.3))}. */
  public void change(UnaryOperator<Link> change) {
    current().stream().map(change).toList().forEach(lab.air()::change);
  }

  /** As they are now, seen from the first node. */
  public List<Link> current() {
    return links.stream().map(lab.air()::current).toList();
  }

  public boolean isCut() {
    return links.stream().allMatch(lab.air()::isCut);
  }

  public boolean hasCarrier() {
    return links.stream().anyMatch(lab.air()::hasCarrier);
  }
}
