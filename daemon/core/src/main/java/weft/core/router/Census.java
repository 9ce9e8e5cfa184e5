package weft.core.router;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import weft.core.flood.Announcer;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Radio;
import weft.core.net.Scope;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.core.topology.Database;
import weft.core.topology.NodeRecord;
import weft.core.wire.Advert;
import weft.core.wire.Layout;
import weft.core.wire.WeftHello;

/** Watches who else is in the mesh: whether olsrd is, in which layout, and who is misconfigured. */
final class Census {
  /**
   * A TC without an advertisement is olsrd's only once the advertisement has had time to follow.
   */
  private static final long FOREIGN_AFTER = 1500 * Nanos.MILLISECOND;

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Announcer announcer;
  private final Runnable layoutChanged;
  private final Throttle survey;

  Census(
      Node node,
      Neighborhood neighborhood,
      Database database,
      Announcer announcer,
      Runnable layoutChanged) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.announcer = announcer;
    this.layoutChanged = layoutChanged;
    this.survey = new Throttle(node.scheduler(), 2, () -> 500 * Nanos.MILLISECOND, this::survey);
  }

  void request() {
    survey.requestAfter(20 * Nanos.MILLISECOND);
  }

  void takeUpSettings() {
    Layout fixed = node.settings().olsr().layout();
    if (fixed != null) {
      setLayout(fixed);
    }
    request();
  }

  /** A neighbour's hello has arrived. */
  void helloReceived(Link link) {
    Layout theirs = link.helloState().layout();
    if (link.foreign() && (!link.up() || theirs != neighborhood.layout())) {
      request();
    }
    Advert advert = database.advert(link.neighbor());
    Advert own = database.advert(node.id());
    boolean onDemand = node.settings().onDemand();
    if (link.helloState().has(WeftHello.ON_DEMAND) != onDemand) {
      node.notices()
          .warn(
              "mode-mismatch",
              link
                  + (onDemand
                      ? " floods its topology, and this node does not"
                      : " routes on demand, and this node does not")
                  + ", so no route passes between them; give both the same mode");
    } else if (!advert.foreign() && advert.mode().equals(own.mode()) && !advert.sameDomain(own)) {
      node.notices()
          .warn(
              "mode-mismatch",
              link
                  + " runs "
                  + own.mode()
                  + " with other settings or of another release, so ETX routes between them; give"
                  + " both the same release and "
                  + own.mode()
                  + " section");
    }
  }

  /** A node has said something new. */
  void inspect(NodeRecord record, Advert before) {
    Advert advert = record.current();
    if (counts(before) || counts(advert)) {
      request();
    }
    if (advert.aliases().isEmpty() && advert.prefixes().isEmpty()) {
      return;
    }
    Stream.concat(
            advert.aliases().stream().map(Prefix::host),
            advert.prefixes().stream().map(Scope::destination))
        .filter(prefix -> !prefix.routable() || belongsToAnother(prefix, record.id()))
        .findFirst()
        .ifPresent(
            prefix -> {
              node.counters().count("messages.odd");
              node.notices()
                  .warn(
                      "odd-announcement",
                      record.id()
                          + " announces "
                          + prefix
                          + ", which is "
                          + (prefix.routable()
                              ? "another node's router ID"
                              : "loopback, multicast or link-local")
                          + " and is ignored; remove it there");
            });
  }

  /** Whether a node has any say in the survey. */
  private static boolean counts(Advert advert) {
    return advert.layout() != null
        || advert.links().stream().anyMatch(link -> link.neighborRadio() == Radio.FOREIGN.id());
  }

  private boolean belongsToAnother(Prefix prefix, Address announcer) {
    return prefix.length() == 32
        && !prefix.network().equals(announcer)
        && !database.advert(prefix.network()).links().isEmpty();
  }

  private void survey() {
    Map<Address, Layout> votes = new HashMap<>();
    boolean olsrd = false;
    for (NodeRecord record : database.records().values()) {
      boolean foreign = record.foreignSince() != Nanos.NEVER;
      Layout layout = record.current().layout();
      olsrd |= record.linkedToOlsrd();
      if (foreign && node.now() - record.foreignSince() < FOREIGN_AFTER) {
        request();
      } else if (layout != null) {
        voters(record).forEach(id -> votes.put(id, layout));
        olsrd |= foreign;
      }
    }
    List<Link> foreignLinks = neighborhood.links().stream().filter(Link::foreign).toList();
    for (Link link : foreignLinks) {
      Optional.ofNullable(link.helloState().layout())
          .ifPresent(layout -> votes.put(link.neighbor(), layout));
    }
    announcer.setBesideOlsrd(olsrd || !foreignLinks.isEmpty());
    chooseLayout(votes.values());
    for (Link link : foreignLinks) {
      Layout theirs = link.helloState().layout();
      if (theirs != null && theirs != neighborhood.layout()) {
        node.notices()
            .warn(
                "layout-mismatch",
                link
                    + " uses "
                    + theirs.olsrdName()
                    + " and this node "
                    + neighborhood.layout().olsrdName()
                    + ", so it gets no routes; change its "
                    + (theirs == Layout.RFC3626 || neighborhood.layout() == Layout.RFC3626
                        ? "LinkQualityLevel"
                        : "LinkQualityAlgorithm")
                    + ", or olsr.lq-layout"
                    + " here");
      }
    }
  }

  /** A leaf under RFC 3626 sends no TC, so its Weft neighbour speaks for it. */
  private static List<Address> voters(NodeRecord record) {
    return record.linkedToOlsrd() && record.current().layout() == Layout.RFC3626
        ? record.current().links().stream()
            .filter(link -> link.neighborRadio() == Radio.FOREIGN.id())
            .map(Advert.Link::neighbor)
            .toList()
        : List.of(record.id());
  }

  /** A tie changes nothing, and hop counts end with the last node that needs them. */
  private void chooseLayout(Collection<Layout> votes) {
    Layout present = neighborhood.layout();
    Layout best = votes.isEmpty() && present == Layout.RFC3626 ? Layout.ETX_FF : present;
    for (Layout other : Layout.values()) {
      if (Collections.frequency(votes, other) > Collections.frequency(votes, best)) {
        best = other;
      }
    }
    if (node.settings().olsr().layout() == null && best != present) {
      node.notices()
          .info("layout", "the mesh uses " + best.olsrdName() + ", and so does this node now");
      setLayout(best);
    }
  }

  private void setLayout(Layout layout) {
    if (layout != neighborhood.layout()) {
      neighborhood.setLayout(layout);
      layoutChanged.run();
    }
  }
}
