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
  private final Throttle survey;

  Census(Node node, Neighborhood neighborhood, Database database, Announcer announcer) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.announcer = announcer;
    this.survey = new Throttle(node.scheduler(), 2, () -> 500 * Nanos.MILLISECOND, this::survey);
  }

  void request() {
    survey.requestAfter(20 * Nanos.MILLISECOND);
  }

  void takeUpSettings() {
    Layout fixed = node.settings().olsr().layout();
    if (fixed != null) {
      neighborhood.setLayout(fixed);
    }
    request();
  }

  /** A neighbour's hello has arrived. */
  void greeted(Link link) {
    Layout theirs = link.greetings().layout();
    if (link.foreign() && (!link.up() || theirs != neighborhood.layout())) {
      request();
    }
    Advert advert = database.advert(link.neighbor());
    Advert own = database.advert(node.id());
    boolean onDemand = node.settings().onDemand();
    if (link.greetings().has(WeftHello.ON_DEMAND) != onDemand) {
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
                  + " with other settings, so ETX routes between them; give both the same "
                  + own.mode()
                  + " section");
    }
  }

  /** A node has said something new. */
  void inspect(NodeRecord record) {
    request();
    Advert advert = record.current();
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
        votes.put(record.id(), layout);
        olsrd |= foreign;
      }
    }
    List<Link> foreignLinks = neighborhood.links().stream().filter(Link::foreign).toList();
    for (Link link : foreignLinks) {
      Optional.ofNullable(link.greetings().layout())
          .ifPresent(layout -> votes.put(link.neighbor(), layout));
    }
    announcer.setBesideOlsrd(olsrd || !foreignLinks.isEmpty());
    chooseLayout(votes.values());
    for (Link link : foreignLinks) {
      Layout theirs = link.greetings().layout();
      if (theirs != null && theirs != neighborhood.layout()) {
        node.notices()
            .warn(
                "layout-mismatch",
                link
                    + " uses "
                    + theirs.olsrdName()
                    + " and this node "
                    + neighborhood.layout().olsrdName()
                    + ", so it gets no routes; change its LinkQualityAlgorithm, or olsr.lq-layout"
                    + " here");
      }
    }
  }

  private void chooseLayout(Collection<Layout> votes) {
    Layout other = neighborhood.layout() == Layout.ETX_FF ? Layout.ETX_FFETH : Layout.ETX_FF;
    if (node.settings().olsr().layout() == null
        && 2 * Collections.frequency(votes, other) > votes.size()) {
      node.notices()
          .info("layout", "the mesh uses " + other.olsrdName() + ", and so does this node now");
      neighborhood.setLayout(other);
    }
  }
}
