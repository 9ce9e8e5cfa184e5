package weft.core.auth;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.core.config.AuthSettings;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Message;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.core.wire.Signature;

/**
 * Authentication on one interface, after the scheme of RFC 8967. Each datagram carries the sender's
 * index, random per run, and a counter. An index is believed only after its owner has repeated a
 * fresh nonce, and from then on the counter must rise. Nothing needs to be stored.
 */
public final class Authenticator {
  private static final long CHALLENGE_PERIOD = 100 * Nanos.MILLISECOND;
  private static final long NONCE_LIFETIME = 10 * Nanos.SECOND;
  private static final long PEER_MEMORY = 5 * Nanos.MINUTE;
  private static final long MAX_COUNTER = 0xFFFF_FFFFL;

  private final Node node;
  private final Consumer<Datagram> transmit;
  private final String interfaceName;
  private final Supplier<NetInterface> device;
  private final Runnable trusted;
  private final Map<Address, Peer> peers = new HashMap<>();
  private final Timer sweeper;
  private AuthSettings settings;
  private Keyring keyring;
  private long index;
  private long counter = MAX_COUNTER;

  private static final class Peer {
    final Allowance challenges = new Allowance(2);
    final Allowance proofs = new Allowance(4);

    // Sockets are read in any order, and a radio holds broadcasts back (RFC 9467, 3.1). So each
    // port has its own window, and the probe port a second, under its negative, for broadcasts.
    final Map<Integer, ReplayWindow> windows = new HashMap<>();
    boolean proven;
    long index;
    long floor;
    long nonce;
    long nonceAt = Nanos.LONG_AGO;
    long heardAt;
  }

  /** {@code trusted} runs when a neighbour and this node may have just come to trust each other. */
  public Authenticator(
      Node node, Consumer<Datagram> transmit, Supplier<NetInterface> device, Runnable trusted) {
    this.node = node;
    this.transmit = transmit;
    this.interfaceName = device.get().name();
    this.device = device;
    this.trusted = trusted;
    this.sweeper = node.scheduler().timer(this::sweep);
    this.settings = node.settings().auth();
    this.keyring = new Keyring(settings);
  }

  /** Takes up changed keys; neighbours that are proven stay so. */
  public void reconfigure() {
    if (!settings.equals(node.settings().auth())) {
      settings = node.settings().auth();
      keyring = new Keyring(settings);
    }
  }

  /** How many bytes signing adds. */
  public int overhead() {
    return Signature.overhead(keyring.ids().size());
  }

  /** Signs a datagram, if there are keys, and sends it. */
  public void send(Datagram datagram) {
    Bytes payload = datagram.payload();
    if (!keyring.ids().isEmpty()) {
      if (counter++ == MAX_COUNTER) {
        index = node.random().nextLong();
        counter = 1;
      }
      payload =
          Signature.append(
              datagram,
              this::header,
              index,
              counter,
              keyring.ids(),
              (id, signed) ->
                  keyring.sign(id, ownAddress(datagram.peer()), datagram.port(), signed));
    }
    node.counters().count("packets.sent");
    node.counters().add("bytes.sent", payload.length());
    transmit.accept(
        new Datagram(
            interfaceName,
            datagram.peer(),
            datagram.port(),
            datagram.ttl(),
            payload,
            datagram.urgent()));
  }

  /**
   * The content of a datagram that may be acted on.
   *
   * @param answer whether this interface may send, to challenge the sender or to answer it
   */
  public Optional<Bytes> open(Datagram datagram, boolean answer) {
    Signature signature = Signature.find(datagram.port(), datagram.payload()).orElse(null);
    Bytes content = signature == null ? datagram.payload() : signature.content();
    if (keyring.ids().isEmpty()) {
      return Optional.of(content);
    }
    boolean genuine = false;
    if (signature == null) {
      complain(datagram, "auth.unsigned", "has no key; give it this mesh's key");
    } else if (!keyring.verifies(datagram.peer(), datagram.port(), signature)) {
      complain(
          datagram,
          "auth.wrong-key",
          "signs with other keys; give both nodes the same key under the same ID");
    } else {
      genuine = fresh(datagram, signature, answer);
    }
    return genuine || settings.permissive() ? Optional.of(content) : Optional.empty();
  }

  private void complain(Datagram datagram, String counterName, String causeAndCure) {
    node.counters().count(counterName);
    node.notices()
        .warn("key-mismatch", datagram.peer() + " on " + interfaceName + " " + causeAndCure);
  }

  private boolean fresh(Datagram datagram, Signature signature, boolean answer) {
    Probe probe =
        datagram.port() == Ports.PROBE ? ProbeCodec.decode(signature.content()).orElse(null) : null;
    boolean toAll = probe instanceof Probe.Multicast || probe instanceof Probe.Extensions;
    // A unicast that was recorded on its way to another neighbour has a counter that is new here.
    boolean misdirected =
        datagram.port() == Ports.PROBE
            && !toAll
            && !signature.destination().equals(Signature.fold(ownAddress(datagram.peer())));
    Peer peer = misdirected ? null : peer(datagram.peer());
    if (peer == null) {
      return false;
    }
    if (probe instanceof Probe.Proof proof) {
      acceptProof(peer, proof, signature);
      return false;
    }
    if (answer
        && probe instanceof Probe.Challenge challenge
        && peer.proofs.take(node.now(), CHALLENGE_PERIOD)) {
      sendProbe(datagram.peer(), new Probe.Proof(challenge.nonce()));
      trusted.run();
    }
    if (!peer.proven || peer.index != signature.index()) {
      node.counters().count("auth.unproven");
      if (answer) {
        challenge(datagram.peer(), peer);
      }
      return false;
    }
    boolean unseen =
        peer.windows
            .computeIfAbsent(
                toAll ? -datagram.port() : datagram.port(), port -> new ReplayWindow(peer.floor))
            .accept(signature.counter());
    if (!unseen) {
      node.counters().count("auth.replayed");
    }
    return unseen;
  }

  /** This interface's address in a peer's family. */
  private Address ownAddress(Address peer) {
    Address linkLocal = device.get().linkLocal();
    return peer.v6() && linkLocal != null ? linkLocal : device.get().addresses().get(0);
  }

  private @Nullable Peer peer(Address source) {
    long now = node.now();
    if (!peers.containsKey(source) && peers.size() >= node.settings().limits().neighbors()) {
      sweep();
      if (peers.size() >= node.settings().limits().neighbors()) {
        node.refuse("neighbors");
        return null;
      }
    }
    Peer peer = peers.computeIfAbsent(source, absent -> new Peer());
    peer.heardAt = now;
    sweeper.within(PEER_MEMORY);
    return peer;
  }

  /** A neighbour that is forgotten must prove itself anew, so nothing of it can be replayed. */
  private void sweep() {
    peers.values().removeIf(old -> node.now() - old.heardAt > PEER_MEMORY);
    if (!peers.isEmpty()) {
      sweeper.within(PEER_MEMORY);
    }
  }

  private void challenge(Address source, Peer peer) {
    long now = node.now();
    if (peer.challenges.take(now, CHALLENGE_PERIOD)) {
      // A nonce outlives its retries, or a slow link would never answer the current one.
      if (now - peer.nonceAt > NONCE_LIFETIME) {
        peer.nonce = node.random().nextLong();
        peer.nonceAt = now;
      }
      sendProbe(source, new Probe.Challenge(peer.nonce));
    }
  }

  private void acceptProof(Peer peer, Probe.Proof proof, Signature signature) {
    if (proof.nonce() == peer.nonce && node.now() - peer.nonceAt <= NONCE_LIFETIME) {
      peer.nonceAt = Nanos.LONG_AGO;
      peer.proven = true;
      peer.index = signature.index();
      peer.floor = signature.counter();
      peer.windows.clear();
      trusted.run();
    }
  }

  private void sendProbe(Address to, Probe probe) {
    send(new Datagram(interfaceName, to, Ports.PROBE, ProbeCodec.encode(probe)));
  }

  private Signature.Header header() {
    Message empty = node.message(Message.WEFT_SIGNATURE, 0, 1, Bytes.EMPTY);
    return new Signature.Header(empty.originator(), empty.sequence());
  }
}
