package weft.racarp.node;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.forwarding.NextHop;
import weft.core.mode.LocalRadio;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.racarp.wire.Codec;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Extension.Token;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.ReplyAck;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;

/** Sends messages. A reply is repeated until it is acknowledged: a lost one costs a whole path. */
public final class Outbox {
  private static final int ATTEMPTS = 4;
  private static final int MAX_UNACKNOWLEDGED = 1024;
  private static final long LEAST_WAIT = 25 * Nanos.MILLISECOND;

  /** How long a reply's token is kept, to know its repeats by. */
  private static final long TOKEN_MEMORY = 20 * Nanos.SECOND;

  private final Node node;
  private final Links links;
  private final Map<Integer, Delivery> unacknowledged = new HashMap<>();
  private final Map<Long, Long> receivedAt = new LinkedHashMap<>();
  private final Timer sweeper;
  private int nextToken;

  private final class Delivery implements Runnable {
    final Link link;
    final RouteReply reply;
    final int token;
    final Runnable onAcknowledged;
    final Timer timer = node.host().scheduler().timer(this);
    int attempts;

    Delivery(Link link, RouteReply reply, int token, Runnable onAcknowledged) {
      this.link = link;
      this.reply = reply;
      this.token = token;
      this.onAcknowledged = onAcknowledged;
    }

    @Override
    public void run() {
      if (attempts == ATTEMPTS || links.measured(link.hop()) == null) {
        unacknowledged.remove(token);
        return;
      }
      send(link.hop(), reply, node.settings().rings().diameter());
      timer.after(
          (node.stretched(LEAST_WAIT) + 2 * link.step().rttMicros() * Nanos.MICROSECOND)
              << attempts++);
    }
  }

  public Outbox(Node node, Links links) {
    this.node = node;
    this.links = links;
    this.sweeper = node.host().scheduler().timer(this::sweep);
    this.nextToken = node.host().random().nextInt();
  }

  /** To all neighbours on every channel that paths may use. */
  public void broadcast(Message message, int ttl) {
    Bytes payload = Codec.encode(message);
    // A plain node that sends no hellos is unknown until a request has reached it.
    boolean lastRing =
        message instanceof RouteRequest request
            && request.hopCount() + ttl > node.settings().rings().ttlThreshold();
    for (LocalRadio radio : links.radios()) {
      if (links.usable(radio.interfaceName())) {
        broadcast(radio, payload, ttl, lastRing);
      }
    }
    node.count(counter(message));
  }

  /** To all neighbours on one interface, usable or not. */
  public void broadcastOn(LocalRadio radio, Message message) {
    broadcast(radio, Codec.encode(message), 1, false);
    node.count(counter(message));
  }

  /** Some plain nodes hear only the subnet's address, which a node with a /32 does not. */
  private void broadcast(LocalRadio radio, Bytes payload, int ttl, boolean toStrangers) {
    String name = radio.interfaceName();
    node.host().send(new Datagram(name, radio.broadcast(), Message.PORT, ttl, payload));
    if (!radio.subnetBroadcast().equals(radio.broadcast())
        && (toStrangers || links.plainNeighbors().anyOn(name))) {
      node.host().send(new Datagram(name, radio.subnetBroadcast(), Message.PORT, ttl, payload));
    }
  }

  public void send(NextHop hop, Message message, int ttl) {
    node.host()
        .send(
            new Datagram(
                hop.interfaceName(), hop.gateway(), Message.PORT, ttl, Codec.encode(message)));
    node.count(counter(message));
  }

  public void reply(Link link, RouteReply reply) {
    reply(link, reply, () -> {});
  }

  /** Some AODV implementations count a reply's TTL down, so it starts at the diameter. */
  public void reply(Link link, RouteReply reply, Runnable onAcknowledged) {
    if (link.plain()) {
      notePlain(link.hop(), reply);
    }
    if (link.plain() || unacknowledged.size() >= MAX_UNACKNOWLEDGED) {
      send(
          link.hop(),
          link.plain() ? reply.with(0, List.of()) : reply,
          node.settings().rings().diameter());
      return;
    }
    int token = nextToken++;
    List<Extension> extensions = new ArrayList<>(reply.extensions());
    extensions.add(new Token(token));
    Delivery delivery =
        new Delivery(link, reply.with(RouteReply.ACK_REQUIRED, extensions), token, onAcknowledged);
    unacknowledged.put(token, delivery);
    delivery.run();
  }

  private void notePlain(NextHop hop, RouteReply reply) {
    links.plainNeighbors().repliedTo(hop);
    Extension.Metric metric = reply.find(Extension.Metric.class);
    if (metric != null && metric.prefixLength() < 32) {
      Prefix prefix = new Prefix(reply.destination(), metric.prefixLength());
      links.plainNames().told(reply.destination(), prefix, reply.destinationSequence());
    }
  }

  /** Acknowledges a reply if it asks for that; returns false for one that came before. */
  public boolean acknowledge(NextHop from, RouteReply reply) {
    if ((reply.flags() & RouteReply.ACK_REQUIRED) == 0) {
      return true;
    }
    Token token = reply.find(Token.class);
    send(from, new ReplyAck(token == null ? List.of() : List.of(token)), 1);
    if (token == null) {
      return true;
    }
    if (receivedAt.size() >= MAX_UNACKNOWLEDGED) {
      receivedAt.remove(receivedAt.keySet().iterator().next());
    }
    sweeper.within(TOKEN_MEMORY);
    long key = (from.gateway().low() << 32) | Integer.toUnsignedLong(token.value());
    return receivedAt.putIfAbsent(key, node.now()) == null;
  }

  private void sweep() {
    receivedAt.values().removeIf(at -> node.now() - at >= TOKEN_MEMORY);
    if (!receivedAt.isEmpty()) {
      sweeper.after(TOKEN_MEMORY);
    }
  }

  public void acknowledged(Token token) {
    Delivery delivery = unacknowledged.remove(token.value());
    if (delivery != null) {
      delivery.timer.cancel();
      delivery.onAcknowledged.run();
    }
  }

  private static String counter(Message message) {
    if (message instanceof RouteRequest) {
      return message.isSubtype() ? "racarp.sent.rreq-e" : "racarp.sent.rreq";
    }
    if (message instanceof RouteReply reply) {
      if (reply.isHello() && !reply.isSubtype()) {
        return "racarp.sent.hello";
      }
      return message.isSubtype() ? "racarp.sent.rrep-e" : "racarp.sent.rrep";
    }
    if (message instanceof RouteError) {
      return message.isSubtype() ? "racarp.sent.rerr-d" : "racarp.sent.rerr";
    }
    return "racarp.sent.rrep-ack";
  }
}
