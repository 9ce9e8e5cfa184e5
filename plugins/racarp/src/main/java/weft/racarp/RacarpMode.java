package weft.racarp;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Forwarding;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.racarp.discovery.Floods;
import weft.racarp.discovery.Improvements;
import weft.racarp.discovery.IpPacket;
import weft.racarp.discovery.Requests;
import weft.racarp.discovery.Searches;
import weft.racarp.node.Link;
import weft.racarp.node.Links;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.node.PlainNeighbors;
import weft.racarp.node.RacarpSettings;
import weft.racarp.route.Handover;
import weft.racarp.route.Origins;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.upkeep.Connectivity;
import weft.racarp.upkeep.Errors;
import weft.racarp.upkeep.Leases;
import weft.racarp.upkeep.PrimaryUsers;
import weft.racarp.upkeep.Retractions;
import weft.racarp.upkeep.Revival;

/** Joins the parts of the protocol to the router's events. */
final class RacarpMode implements Mode {
  private static final long UPKEEP_PERIOD = 500 * Nanos.MILLISECOND;

  /** How soon after a message the leases and requests that it made due go out, together. */
  private static final long UPKEEP_DELAY = 50 * Nanos.MILLISECOND;

  /** How long paths from before a restart may wait for their links to be known again. */
  private static final long RELINK_GRACE = 3 * Nanos.SECOND;

  /** How long a relay leaves a broken route to its source, which may have a backup. */
  private static final long SOURCES_TURN = 500 * Nanos.MILLISECOND;

  /** How long ago the packet may have passed that a traffic sample reports. */
  private static final long SAMPLE_SPAN = Nanos.SECOND;

  private final Node node;
  private final Links links;
  private final Origins origins;
  private final RouteTable table;
  private final Errors errors;
  private final Leases leases;
  private final Revival revival;
  private final Retractions retractions;
  private final Connectivity connectivity;
  private final PrimaryUsers primaryUsers;
  private final Improvements improvements;
  private final Searches searches;
  private final Floods floods;
  private final Inbox inbox;
  private final Timer upkeepTimer;
  private final Set<NextHop> awaitedLinks = new HashSet<>();
  private final long graceEndsAt;

  RacarpMode(ModeHost host, RacarpSettings settings) {
    node = new Node(host, settings);
    links = new Links(node);
    origins = new Origins(node);
    table = new RouteTable(node, links, origins);
    Outbox outbox = new Outbox(node, links);
    errors = new Errors(node, links, table, outbox);
    leases = new Leases(node, table, origins, outbox);
    revival = new Revival(node, links, table, origins, outbox);
    retractions = new Retractions(node, links, table, outbox);
    connectivity = new Connectivity(node, links, table, origins, outbox);
    primaryUsers = new PrimaryUsers(node, links, table, origins, outbox);
    Requests requests = new Requests(node, table, origins, outbox);
    improvements = new Improvements(node, links, table, requests);
    searches = new Searches(node, table, requests, improvements);
    floods = new Floods(node, table, origins, outbox, revival);
    inbox =
        new Inbox(
            node,
            links,
            table,
            outbox,
            floods,
            searches,
            errors,
            leases,
            revival,
            retractions,
            primaryUsers);
    upkeepTimer = host.scheduler().timer(this::upkeep);
    graceEndsAt = node.now() + RELINK_GRACE;
    table.resume();
    for (Route route : table.all()) {
      awaitedLinks.addAll(route.hops());
    }
    neighborhoodChanged();
  }

  @Override
  public void contribute(Forwarding forwarding) {
    forwarding.watch(Prefix.all(false));
    for (Prefix prefix : node.coverage().prefixes()) {
      // What this node announces is the host's to route, but for the mesh's range inside it.
      if (origins.match(
              prefix.network(), node.coverage().shortestLength(prefix.network()), prefix.length())
          == null) {
        forwarding.route(ForwardingState.BASE, Scope.of(prefix), Target.Local.CAPTURE);
      }
    }
    for (Route route : table.all()) {
      if (route.live()) {
        List<NextHop> hops = route.hops();
        forwarding.route(
            ForwardingState.BASE,
            Scope.of(route.prefix()),
            new Target.Via(List.of(hops.get(0)), List.copyOf(hops.subList(1, hops.size()))));
      } else if (table.held(route) && table.insideLiveRoute(route.prefix())) {
        forwarding.route(ForwardingState.BASE, Scope.of(route.prefix()), Target.Local.CAPTURE);
      }
    }
  }

  @Override
  public void neighborhoodChanged() {
    int linksBefore = links.allMeasured().size();
    origins.refresh(table);
    relink();
    primaryUsers.radiosChanged();
    if (links.allMeasured().size() > linksBefore) {
      searches.linkGained();
    }
    for (Scope scope : node.host().ownScopes()) {
      if (scope.v6()) {
        node.host()
            .notices()
            .warn(
                "racarp-ipv6",
                scope
                    + " is not announced, as RACARP finds only IPv4 routes; remove it, or use"
                    + " another mode");
      }
    }
    node.host().forwardingChanged();
    settle();
  }

  /** Brings every path in line with the links as they are now. */
  private void relink() {
    links.refresh();
    awaitedLinks.removeIf(
        hop ->
            node.now() >= graceEndsAt
                || links.measured(hop) != null
                || links.barred(hop.interfaceName()));
    for (Route route : table.all()) {
      table.relink(route, this::presentLink);
      table.rest(
          route,
          Path.State.DISABLED,
          path -> path.live() && links.barred(path.link().hop().interfaceName()));
      table.rest(
          route,
          Path.State.DOWN,
          path -> path.live() && (presentLink(path) == null || !table.imports(path.advert())));
    }
  }

  private @Nullable Link presentLink(Path path) {
    Link old = path.link();
    if (awaitedLinks.contains(old.hop())) {
      return old;
    }
    Link link = old.plain() ? links.plain(old.hop()) : links.measured(old.hop());
    return link != null && link.neighbor().equals(old.neighbor()) ? link : null;
  }

  @Override
  public void receive(Datagram datagram) {
    if (!upkeepTimer.pending()) {
      links.refresh();
    }
    inbox.receive(datagram);
    settle();
  }

  @Override
  public void captured(Bytes ipPacket) {
    IpPacket packet = IpPacket.parse(ipPacket);
    if (packet == null) {
      return;
    }
    Address destination = packet.destination();
    Route route = table.lookup(destination);
    int shortest =
        route == null ? node.coverage().shortestLength(destination) : route.prefix().length();
    if (origins.match(destination, shortest) != null) {
      searches.refuse(packet);
    } else if (route != null && route.live()) {
      // It met the covering route just before the new one was in place.
      table.use(route);
      node.host().inject(ipPacket);
    } else if (origins.match(packet.source(), 1) == null) {
      inTransit(packet, isInMesh(packet.source()) ? route : null);
    } else {
      searches.hold(packet);
    }
  }

  private void inTransit(IpPacket packet, @Nullable Route lost) {
    errors.undeliverable(packet.destination(), lost);
    if (lost != null && node.now() - lost.lifetime().brokenAt() < SOURCES_TURN) {
      node.count("racarp.packets.stranded");
    } else {
      searches.hold(packet);
    }
  }

  private boolean isInMesh(Address source) {
    return node.coverage().shortestLength(source) > 0 || !table.covering(source, 1).isEmpty();
  }

  @Override
  public void traffic(TrafficSample sample) {
    for (Address address : sample.used()) {
      Route route = address.v6() ? null : table.lookup(address);
      if (route != null
          && route.live()
          && origins.match(address, route.prefix().length()) == null) {
        table.use(route);
        route.best().refresh(node.now() - SAMPLE_SPAN);
        if (route.prefix().length() == 0) {
          improvements.sentToGateway(address);
        }
      }
    }
  }

  /** Ends every event that may have changed the table. */
  private void settle() {
    reportLosses();
    // Upkeep visits every route, so a large table gets it less often.
    upkeepTimer.within(UPKEEP_DELAY + table.all().size() * 20L * Nanos.MICROSECOND);
  }

  private void reportLosses() {
    for (Route route : table.takeLost()) {
      errors.report(route);
    }
  }

  private void upkeep() {
    connectivity.maintain();
    relink();
    table.expire();
    reportLosses();
    leases.renew();
    revival.askDue();
    retractions.sendDue();
    improvements.review();
    links.plainNeighbors().takeLost().forEach(hop -> improvements.plainNeighborLost(hop.gateway()));
    floods.forgetOld();
    if (links.plainNeighbors().any()) {
      upkeepTimer.after(PlainNeighbors.PROBE_WAIT);
    } else if (!table.all().isEmpty()) {
      upkeepTimer.after(UPKEEP_PERIOD);
    }
  }

  @Override
  public void explain(Address address, Request request, Report report) {
    new Reports(node, table, origins, searches).explain(address, report);
  }

  @Override
  public void extend(Request request, Report report) {
    Reports reports = new Reports(node, table, origins, searches);
    if (request.command().equals("show routes")) {
      reports.paths(report);
    } else if (request.command().equals("show status")) {
      reports.status(report);
    }
  }

  @Override
  public boolean reconfigure(ModePlugin.Setup setup) {
    if (!(setup instanceof RacarpPlugin.Configured configured)) {
      return false;
    }
    node.reconfigure(configured.settings());
    neighborhoodChanged();
    return true;
  }

  @Override
  public void stop(boolean returning) {
    if (returning) {
      Handover.save(node, table);
    } else {
      errors.leave(origins.all());
    }
  }
}
