package weft.racarp.discovery;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.racarp.node.Link;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.route.Advert;
import weft.racarp.route.Origins;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.upkeep.Revival;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;

/**
 * Other nodes' discoveries (RFC 3561, sections 6.5 to 6.7; section 6.1 of the paper). Every copy of
 * a request may add a path back. A copy is relayed if it is the first or betters those before, and
 * the answer returns along all the paths back, which is what makes routes multi-path.
 */
public final class Floods {
  private static final int MAX_FLOODS = 2048;
  private static final int MAX_RELAYS = 4;

  /** Neighbours that hear a request together must not all repeat it at the same instant. */
  private static final long JITTER = Nanos.MILLISECOND;

  /** On a crowded channel a better copy is relayed only this often, whatever the flood. */
  private static final long CROWDED_REPEAT = 2 * Nanos.SECOND;

  private final Allowance repeats = new Allowance(1);
  private final Node node;
  private final RouteTable table;
  private final Origins origins;
  private final Outbox outbox;
  private final Revival revival;
  private final Map<Long, Flood> floods = new LinkedHashMap<>();

  public Floods(Node node, RouteTable table, Origins origins, Outbox outbox, Revival revival) {
    this.node = node;
    this.table = table;
    this.origins = origins;
    this.outbox = outbox;
    this.revival = revival;
  }

  /** A N-RREQ. Returns the route to its originator, if there is one now. */
  public @Nullable Route receive(RouteRequest request, Link from, int ttl) {
    Advert advert = Advert.of(request, from, node.lifetimeNanos());
    Route back = learn(advert, from);
    Demand demand = Demand.of(request, node.coverage().shortestLength(request.destination()));
    Flood flood = back == null ? null : remember(request, demand);
    if (back == null || flood == null) {
      return back;
    }
    flood.demand = flood.demand.and(demand);
    flood.ttl = Math.max(flood.ttl, ttl);
    flood.fresh |= advert.fresh() && advert.sequence() == back.sequence();
    int shortest =
        Math.max(demand.shortestLength(), node.coverage().shortestLength(request.destination()));
    Prefix own = origins.match(request.destination(), shortest);
    boolean settled =
        own != null ? answerAsAnnouncer(flood, own) : answerFromTable(flood, back, from);
    answer(flood, back);
    if (!settled && !wouldTurnBack(advert, back, from)) {
      relaySoon(flood);
    }
    return back;
  }

  /**
   * A plain node points its way back at whoever brings it a request first, whatever the number. So
   * an old request must not go on while this node's own way back may lead through such a node.
   */
  private static boolean wouldTurnBack(Advert advert, Route back, Link from) {
    return advert.sequence() != back.sequence()
        && back.best().advert().partlyHidden()
        && !back.best().link().hop().equals(from.hop());
  }

  /** Takes an advert; returns its route if that can be offered to others now. */
  private @Nullable Route learn(Advert advert, Link from) {
    Route.Verdict verdict = table.learn(advert, from);
    Route route = table.get(advert.prefix());
    if (route != null
        && verdict == Route.Verdict.STALE
        && !advert.passes(node.self())
        && !overtaken(advert, route)) {
      // The announcer is one of several, or has lost its state. Asking brings its number up.
      revival.ask(from, route);
    }
    return route != null && table.canOffer(route, advert.sequence()) ? route : null;
  }

  /** Whether an old advert is only a late copy, from before the announcer's latest number. */
  private boolean overtaken(Advert advert, Route route) {
    return route.live()
        && route.best().advert().announcer().equals(advert.announcer())
        && node.now() - route.numberedAt() < node.ringNanos(node.settings().rings().diameter());
  }

  /** Forgets the requests whose last copies and answers must have passed. */
  public void forgetOld() {
    long memory =
        Math.max(3 * Nanos.SECOND, 2 * node.ringNanos(node.settings().rings().diameter()));
    for (Iterator<Flood> each = floods.values().iterator();
        each.hasNext() && node.now() - each.next().since > memory; ) {
      each.remove();
    }
  }

  private @Nullable Flood remember(RouteRequest request, Demand demand) {
    forgetOld();
    long key = Flood.key(request.originator(), request.id());
    Flood flood = floods.get(key);
    if (flood == null && floods.size() < MAX_FLOODS) {
      flood = new Flood(request, demand, node.now());
      floods.put(key, flood);
    }
    if (flood == null || !flood.request.destination().equals(request.destination())) {
      node.count("racarp.requests.refused");
      return null;
    }
    return flood;
  }

  /** Returns whether the request ends here; one for a network goes on, to longer prefixes. */
  private boolean answerAsAnnouncer(Flood flood, Prefix own) {
    Integer wanted = flood.demand.sequence();
    if (flood.demand.renew() && !flood.renewed) {
      origins.increment(own);
    }
    if (wanted != null) {
      origins.raise(own, wanted);
    }
    if (flood.answer == null || flood.answer.length() <= own.length()) {
      flood.answer = own;
      flood.renewed |= flood.demand.renew();
    }
    return own.length() == 32;
  }

  /** Section 6.6.2. Returns whether the request ends here. */
  private boolean answerFromTable(Flood flood, Route back, Link from) {
    RouteRequest request = flood.request;
    Route route = table.lookup(request.destination());
    if (flood.relays > 0
        || flood.demand.announcerOnly()
        || route == null
        || !table.canOffer(route, route.sequence())
        || !flood.demand.accepts(route.sequence(), false)
        || route.prefix().length() < flood.demand.shortestLength()
        || route.lifetime().remaining(node.now()) < Nanos.SECOND
        || route.best().link().neighbor().equals(from.neighbor())
        || route.best().advert().partlyHidden()
        || route.best().advert().passes(back.best().advert().announcer())) {
      return false;
    }
    if (flood.answer == null && request.has(RouteRequest.GRATUITOUS)) {
      // Section 6.6.3: the announcer will not hear the request, and needs the way back.
      Advert advert = table.offer(back, flood.fresh);
      outbox.reply(
          route.best().link(),
          advert.reply(
              /* destination= */ request.originator(),
              /* originator= */ request.destination(),
              List.of()));
    }
    flood.answer = route.prefix();
    return true;
  }

  /** Sends the answer along each path back that has not had it, or has had a worse one. */
  private void answer(Flood flood, Route back) {
    Prefix prefix = flood.answer;
    Route route = prefix == null ? null : table.get(prefix);
    Advert advert;
    if (prefix != null && origins.owns(prefix)) {
      advert = origins.advertise(prefix, flood.renewed);
    } else if (route != null && table.canOffer(route, route.sequence())) {
      advert = table.offer(route, flood.renewed);
    } else {
      return;
    }
    RouteRequest request = flood.request;
    RouteReply reply =
        advert.reply(
            request.destination(),
            request.originator(),
            List.of(new Extension.Answers(request.id())));
    // Where every relay answers on all its paths, the answer spreads over much of the mesh.
    Address only = node.crowded() && advert.hopCount() > 0 ? back.best().link().neighbor() : null;
    for (Path path : back.paths()) {
      Advert told = flood.told.get(path.link().hop());
      if (path.live()
          && (only == null || only.equals(path.link().neighbor()))
          && !advert.passes(path.link().neighbor())
          && (told == null || advert.improvesOn(told, node.crowded()))) {
        flood.told.put(path.link().hop(), advert);
        outbox.reply(path.link(), reply);
      }
    }
  }

  /** The first copy goes almost at once. Later ones wait a hop's time, so that they merge. */
  private void relaySoon(Flood flood) {
    if (flood.ttl > 1 && flood.relays < MAX_RELAYS && !flood.relayPending) {
      flood.relayPending = true;
      long wait =
          flood.relays * node.hopNanos() + node.host().random().nextLong(node.stretched(JITTER));
      node.host().scheduler().timer(() -> relay(flood)).after(wait);
    }
  }

  private void relay(Flood flood) {
    flood.relayPending = false;
    RouteRequest request = flood.request;
    Route back = table.get(Prefix.host(request.originator()));
    if (back == null || !table.canOffer(back, request.originatorSequence())) {
      return;
    }
    Advert advert = table.advertise(back, flood.fresh);
    // Once an answer has passed, its number must not count as a new demand.
    Demand demand =
        flood.answer == null || flood.relays == 0
            ? flood.demand.with(table, request.destination())
            : flood.demand;
    Advert advertBefore = flood.relayedAdvert;
    Demand demandBefore = flood.relayedDemand;
    if (advertBefore == null
        || demandBefore == null
        || (flood.answer == null && demand.exceeds(demandBefore))
        || (advert.sequence() == advertBefore.sequence()
            && advert.improvesOn(advertBefore, node.crowded())
            && (!node.crowded() || repeats.take(node.now(), CROWDED_REPEAT)))) {
      flood.relays++;
      flood.demand = demand;
      flood.relayedAdvert = advert;
      flood.relayedDemand = demand;
      outbox.broadcast(
          demand.request(request.flags(), request.id(), request.destination(), advert),
          flood.ttl - 1);
    }
  }

  /** Gives a plain destination the number that it was asked for, and may not have taken up. */
  private Advert asDemanded(Advert heard, RouteReply reply) {
    Advert advert = heard;
    for (Flood flood : floods.values()) {
      Integer wanted = flood.demand.sequence();
      if (wanted != null
          && flood.request.destination().equals(reply.destination())
          && flood.request.originator().equals(reply.originator())) {
        advert = advert.raised(wanted);
      }
    }
    return advert;
  }

  /** A N-RREP. Returns the route to its destination, if there is one now. */
  public @Nullable Route receive(RouteReply reply, Link from) {
    Advert heard = Advert.of(reply, from);
    Advert advert = heard.isOwnWordOf(from) && !reply.isHello() ? asDemanded(heard, reply) : heard;
    Route route = learn(advert, from);
    if (route == null || reply.originator().equals(reply.destination())) {
      return route;
    }
    Extension.Answers answers = reply.find(Extension.Answers.class);
    Flood flood =
        answers == null ? null : floods.get(Flood.key(reply.originator(), answers.requestId()));
    Route back = table.lookup(reply.originator());
    if (back == null
        || !back.live()
        || origins.match(reply.originator(), back.prefix().length()) != null) {
      return route;
    }
    if (flood == null || !advert.prefix().contains(flood.request.destination())) {
      // A gratuitous or a plain reply follows the best path only.
      if (!back.best().link().neighbor().equals(from.neighbor())) {
        outbox.reply(
            back.best().link(),
            table
                .offer(route, advert.fresh())
                .reply(reply.destination(), reply.originator(), List.of()));
      }
    } else if (flood.answer == null || flood.answer.length() <= advert.prefix().length()) {
      flood.renewed = advert.fresh() || (flood.renewed && advert.prefix().equals(flood.answer));
      flood.answer = advert.prefix();
      answer(flood, back);
    }
    return route;
  }
}
