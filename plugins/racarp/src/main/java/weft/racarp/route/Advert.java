package weft.racarp.route;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.racarp.node.Link;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Extension.Step;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;

/**
 * A node's word that it reaches a prefix. Requests carry one for their originator, and replies one
 * for their destination.
 *
 * @param firstHop the node next to the announcer; meaningless at a hop count of 0
 * @param steps the path's first links, for people and as one more guard against loops
 * @param fresh whether the sequence number is younger than any restart of a node that hears it
 * @param plain whether the path starts at a plain node or passes one
 */
public record Advert(
    Prefix prefix,
    int sequence,
    long cost,
    int hopCount,
    Address firstHop,
    Address announcer,
    List<Step> steps,
    boolean fresh,
    boolean plain,
    long lifetimeNanos) {
  static final int MAX_STEPS = 16;

  /** The word that the sender has no path to a prefix. */
  public static Advert retraction(Prefix prefix, int sequence) {
    return new Advert(prefix, sequence, 0, 0, Address.ANY, Address.ANY, List.of(), false, false, 0);
  }

  /** The advert for the originator of a request that came over a link. */
  public static Advert of(RouteRequest request, Link link, long lifetimeNanos) {
    return of(
        request,
        Prefix.host(request.originator()),
        request.originatorSequence(),
        request.hopCount(),
        link,
        lifetimeNanos);
  }

  /** The advert in a reply that came over a link. */
  public static Advert of(RouteReply reply, Link link) {
    Extension.Metric metric = metric(reply, reply.hopCount());
    int plainLength = reply.prefixSize() == 0 ? 32 : reply.prefixSize();
    Prefix prefix =
        new Prefix(reply.destination(), metric == null ? plainLength : metric.prefixLength());
    return of(
        reply,
        prefix,
        reply.destinationSequence(),
        reply.hopCount(),
        link,
        reply.lifetimeMillis() * Nanos.MILLISECOND);
  }

  private static Advert of(
      Message message, Prefix prefix, int sequence, int hopCount, Link link, long lifetimeNanos) {
    Extension.Metric metric = metric(message, hopCount);
    if (metric == null) {
      // Nothing is known of the hops behind a plain node, so each counts like the link to it.
      return new Advert(
          prefix,
          sequence,
          hopCount * link.cost(),
          hopCount,
          link.neighbor(),
          prefix.network(),
          List.of(),
          true,
          true,
          lifetimeNanos);
    }
    List<Step> steps = message.findAll(Step.class);
    return new Advert(
        prefix,
        sequence,
        metric.cost(),
        hopCount,
        metric.firstHop(),
        metric.announcer(),
        List.copyOf(steps.subList(0, Math.min(steps.size(), MAX_STEPS))),
        metric.fresh(),
        metric.plain(),
        lifetimeNanos);
  }

  /** A message's metric, unless it is only a plain relay's copy of an earlier node's. */
  public static Extension.@Nullable Metric metric(Message message, int hopCount) {
    Extension.Metric metric = message.find(Extension.Metric.class);
    return metric != null && metric.hopCount() == hopCount ? metric : null;
  }

  /** The extensions that carry this advert, after some others. */
  public List<Extension> extensions(List<Extension> others) {
    List<Extension> all = new ArrayList<>(others);
    all.add(
        new Extension.Metric(fresh, plain, prefix.length(), hopCount, cost, firstHop, announcer));
    all.addAll(steps);
    return all;
  }

  /** A reply for an address in the prefix. The header has no room for the lengths 0 and 32. */
  public RouteReply reply(Address destination, Address originator, List<Extension> others) {
    return new RouteReply(
        0,
        prefix.length() % 32,
        hopCount,
        destination,
        sequence,
        originator,
        lifetimeNanos / Nanos.MILLISECOND,
        extensions(others));
  }

  /** Whether this is worth telling to a neighbour that has heard {@code told}. */
  public boolean improvesOn(Advert told, boolean crowded) {
    return !prefix.equals(told.prefix)
        || Sequences.newer(sequence, told.sequence)
        || (fresh && !told.fresh)
        || cost + cost / (crowded ? 4 : 64) < told.cost;
  }

  /** Whether a plain relay hides part of the path, so that {@link #passes} may miss a node. */
  public boolean partlyHidden() {
    return plain && steps.size() < hopCount;
  }

  public boolean passes(Address router) {
    for (Step step : steps) {
      if (step.to().equals(router)) {
        return true;
      }
    }
    return false;
  }

  Advert withoutSteps() {
    return new Advert(
        prefix,
        sequence,
        cost,
        hopCount,
        firstHop,
        announcer,
        List.of(),
        fresh,
        plain,
        lifetimeNanos);
  }

  /** Whether a plain neighbour says this of itself. A path to it cannot be part of a loop. */
  public boolean isOwnWordOf(Link link) {
    return link.plain() && hopCount == 0 && prefix.equals(Prefix.host(link.neighbor()));
  }

  /** This advert under a number that is at least {@code oldest}. */
  public Advert raised(int oldest) {
    int newest = Sequences.newest(sequence, oldest);
    return new Advert(
        prefix, newest, cost, hopCount, firstHop, announcer, steps, fresh, plain, lifetimeNanos);
  }

  public Advert lasting(long nanos) {
    return new Advert(
        prefix, sequence, cost, hopCount, firstHop, announcer, steps, fresh, plain, nanos);
  }
}
