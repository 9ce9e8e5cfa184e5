package weft.core.flood;

import java.util.ArrayList;
import java.util.List;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.DrawnId;
import weft.core.net.Prefix;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.wire.Advert;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Names;
import weft.core.wire.Tc;
import weft.core.wire.TimeByte;

/** Puts this node's advertisement into the TC, MID and HNA messages that other OLSR nodes read. */
final class OlsrMessages {
  /** olsrd's default, which outlasts the gaps of the fisheye. */
  private static final long VALIDITY = 5 * Nanos.MINUTE;

  /** RFC 3626, 18.3 holds a TC for three intervals. Twice that also spans a restart. */
  private static final int RFC_INTERVALS = 6;

  private final Node node;
  private final Neighborhood neighborhood;
  private final Withdrawals networks;
  private final Withdrawals aliases;
  private Advert last = Advert.GONE;
  private int copies;

  /** A message that has yet to get its number. */
  private record Body(int type, long validity, int ttl, Bytes bytes) {}

  OlsrMessages(Node node, Memory memory, Neighborhood neighborhood) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.networks = new Withdrawals(memory, "olsr.networks");
    this.aliases = new Withdrawals(memory, "olsr.aliases");
  }

  /**
   * One announcement, whose TC travels {@code ttl} hops unless it is part of a withdrawal.
   *
   * <p>olsrd withdraws by an empty TC, which erases all of its originator's entries. Here the rest
   * follows in the same packet, so that olsrd computes no route in between. An entry with the
   * shortest validity is the second choice: each echo of it makes olsrd add the route again.
   */
  List<Message> announce(Advert advert, int ansn, int ttl) {
    copies =
        Math.max(
            networks.announce(advert.v4Prefixes()),
            aliases.announce(advert.aliases().stream().map(Prefix::host).toList()));
    List<Body> bodies = entries(advert, ansn, copies > 0 ? Fisheye.EVERYWHERE : ttl);
    boolean erases =
        copies > 0
            && !rfc()
            && bodies.stream().mapToInt(body -> Message.HEADER_BYTES + body.bytes().length()).sum()
                <= Message.FLOODED_BODY_LIMIT;
    if (erases) {
      bodies = entries(advert, ansn, Fisheye.EVERYWHERE, true);
      bodies.add(0, goodbye(ansn));
    }
    if (copies > Withdrawals.COPIES / 2 && (!erases || speaksFromAlias())) {
      bodies.addAll(0, expiring());
    }
    last = advert;
    return bodies.stream().map(this::numbered).toList();
  }

  /** Whether a withdrawal should be repeated soon. Its last copy waits for the usual interval. */
  boolean withdrawing() {
    return copies > 2;
  }

  private List<Body> entries(Advert advert, int ansn, int ttl) {
    boolean newEdge = advert.links().stream().anyMatch(link -> !last.linksTo(link.neighbor()));
    return entries(advert, ansn, ttl, newEdge);
  }

  /** olsrd reads the cost of an edge only from the second TC that lists it. */
  private List<Body> entries(Advert advert, int ansn, int ttl, boolean newEdge) {
    long validity = rfc() ? RFC_INTERVALS * node.settings().olsr().tcNanos() : VALIDITY;
    List<Body> bodies = new ArrayList<>();
    Mid.split(advert.aliases())
        .forEach(mid -> bodies.add(body(Message.MID, validity, mid.encode())));
    for (int copy = newEdge ? 0 : 1; copy < 2; copy++) {
      for (Tc tc : Tc.split(ansn, advert.edges())) {
        bodies.add(
            rfc()
                ? body(Message.TC, validity, tc.encodeRfc())
                : new Body(Message.LQ_TC, validity, ttl, tc.encode()));
      }
    }
    Hna.split(advert.v4Prefixes())
        .forEach(hna -> bodies.add(body(Message.HNA, validity, hna.encode())));
    return bodies;
  }

  private List<Body> expiring() {
    List<Body> bodies = new ArrayList<>();
    List<Address> addresses = aliases.entries().stream().map(Prefix::network).toList();
    Mid.split(addresses)
        .forEach(mid -> bodies.add(body(Message.MID, TimeByte.MIN_NANOS, mid.encode())));
    Hna.split(networks.entries())
        .forEach(hna -> bodies.add(body(Message.HNA, TimeByte.MIN_NANOS, hna.encode())));
    return bodies;
  }

  /** olsrd does not relay an empty TC that came from one of the aliases that it has just erased. */
  private boolean speaksFromAlias() {
    return neighborhood.links().stream()
        .filter(Link::foreign)
        .anyMatch(link -> !link.local().address().equals(node.id()));
  }

  /** The message of olsrd's nameservice plugin, which RFC 3626 does not have. */
  List<Message> name(Advert advert, long validity) {
    Address address =
        DrawnId.is(node.id()) ? advert.aliases().stream().findFirst().orElse(null) : node.id();
    return address == null || advert.name().isEmpty() || rfc()
        ? List.of()
        : List.of(
            numbered(
                body(
                    Message.NAMES,
                    validity,
                    new Names(List.of(new Names.HostName(address, advert.name()))).encode())));
  }

  /** Erases this node's edges, and in olsrd all else of it too. */
  Message sayGoodbye(int ansn) {
    last = Advert.GONE;
    return numbered(goodbye(ansn));
  }

  private Body goodbye(int ansn) {
    Tc empty = Tc.goodbye(ansn);
    return rfc()
        ? body(Message.TC, Announcer.GOODBYE_VALIDITY, empty.encodeRfc())
        : body(Message.LQ_TC, Announcer.GOODBYE_VALIDITY, empty.encode());
  }

  private boolean rfc() {
    return neighborhood.layout() == Layout.RFC3626;
  }

  private static Body body(int type, long validity, Bytes bytes) {
    return new Body(type, validity, Fisheye.EVERYWHERE, bytes);
  }

  private Message numbered(Body body) {
    return node.message(body.type(), body.validity(), body.ttl(), body.bytes());
  }
}
