package weft.core.show;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.link.HelloState;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.Rate;
import weft.core.node.Node;
import weft.core.report.Row;
import weft.core.time.Nanos;
import weft.core.topology.Database;
import weft.core.wire.Advert;
import weft.core.wire.Hello;

/** A link at one moment, from which any thread can make its row. */
record LinkFacts(
    Near near,
    Far far,
    Link.State state,
    LinkMetrics measured,
    Advert.@Nullable Link told,
    @Nullable String rateSource,
    boolean busy,
    boolean relay) {
  static final Comparator<LinkFacts> ORDER =
      Comparator.<LinkFacts, Address>comparing(link -> link.far.id())
          .thenComparing(link -> link.near.name());

  /** This node's end. */
  record Near(Address id, String name, Address address, int radio, @Nullable Channel channel) {}

  /** The neighbour's end, and what its hellos say. */
  record Far(
      Address id,
      Address address,
      int radio,
      Advert advert,
      boolean foreign,
      boolean restarting,
      boolean selectsUs,
      int willingness,
      List<Address> twoHop,
      long helloNanos,
      long validNanos) {}

  static LinkFacts of(Link link, Node node, Neighborhood neighborhood, Database database) {
    HelloState helloState = link.helloState();
    List<Address> twoHop = new ArrayList<>(helloState.twoHop());
    twoHop.removeIf(neighborhood::isOwn);
    return new LinkFacts(
        new Near(
            node.id(),
            link.local().name(),
            link.local().address(),
            link.local().id(),
            link.local().channel()),
        new Far(
            link.neighbor(),
            link.address(),
            link.neighborRadio(),
            database.advert(link.neighbor()),
            link.foreign(),
            helloState.holding(),
            helloState.selectsUs(node.now()),
            helloState.willingness(),
            twoHop,
            helloState.intervalNanos(),
            helloState.heardUntil() - node.now()),
        link.state(),
        link.measured(),
        link.advertised(),
        link.rateSource(),
        link.busy(),
        neighborhood.roles().get(link.neighbor()) == Hello.Role.RELAY);
  }

  Row toRow() {
    Row row =
        new Row()
            .node("neighbor", far.id(), far.advert().name())
            .put("interface", near.name())
            .detail("address", far.address())
            .detail("localAddress", near.address())
            .put("over", far.address().v6() ? "link-local" : null)
            .put("channel", near.channel())
            .put("state", state);
    return addFigures(row)
        .detail("cost", told == null ? null : LinkReports.inEtx(told.quality().cost()))
        .put("speaks", far.foreign() ? "olsr" : "weft")
        .detail("mode", far.advert().foreign() ? null : far.advert().mode())
        .detail("busy", busy)
        .detail("restarting", far.restarting())
        .detail("relay", relay)
        .detail("selectsUs", far.selectsUs())
        .detail("willingness", far.willingness())
        .detail("twoHop", far.twoHop().stream().sorted().toList())
        .detail("helloIntervalMs", far.helloNanos() / Nanos.MILLISECOND)
        .detail("validMs", far.validNanos() / Nanos.MILLISECOND);
  }

  private Row addFigures(Row row) {
    LinkMetrics now = measured;
    Optional<LinkMetrics> back = wayBack();
    boolean twoWay = now.lq() > 0 && now.nlq() > 0;
    return row.put("lq", now.lq() / 255.0)
        .put("nlq", now.nlq() / 255.0)
        .put("etx", twoWay ? LinkReports.inEtx(now.etx()) : null)
        .put("costFactor", now.costPercent() == 100 ? null : now.costPercent() / 100.0)
        .millis("rtt", now.rttMicros() == 0 ? null : now.rttMicros() / 1000.0)
        .detail("rttSource", now.rttMicros() == 0 ? null : "echo")
        .rate("rate", now.rateBps() == 0 ? null : new Rate(now.rateBps()))
        .put("rateSource", rateSource, "from", Objects.requireNonNullElse(rateSource, "-"))
        .detail(
            "reverseRateBps", back.map(LinkMetrics::rateBps).filter(rate -> rate > 0).orElse(null))
        .millis(
            "ett", twoWay && now.rateBps() > 0 ? (double) now.ettNanos() / Nanos.MILLISECOND : null)
        .rate("load", new Rate(now.loadBps()))
        .detail(
            "reverseLoadBps", back.map(LinkMetrics::loadBps).filter(load -> load > 0).orElse(null));
  }

  private Optional<LinkMetrics> wayBack() {
    return far.advert().links().stream()
        .filter(
            back ->
                back.neighbor().equals(near.id())
                    && back.radio() == far.radio()
                    && back.neighborRadio() == near.radio())
        .findFirst()
        .map(Advert.Link::metrics);
  }
}
