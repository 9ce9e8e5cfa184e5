package weft.core.link;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.auth.Authenticator;
import weft.core.config.InterfaceSettings;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.net.Datagram;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.core.net.Rate;
import weft.core.node.Node;
import weft.core.spectrum.Reading;
import weft.core.spectrum.Spectrum;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Batches;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.WeftHello;

/**
 * An interface that takes part in the mesh, with its links. It lasts for as long as the device and
 * its address do, so a short loss of carrier forgets nothing.
 */
public final class MeshInterface {
  private static final int IP_AND_UDP_BYTES = 28;

  /** olsrd reads no more than this, whatever the MTU. */
  private static final int MAX_MTU = 1500;

  /** A smaller MTU is left to IP fragmentation. */
  private static final int MIN_MTU = 576;

  /** How long a silenced interface may still tell its neighbours so. */
  private static final long LAST_WORDS = 30 * Nanos.MILLISECOND;

  /** Less than this in one traffic sample fills no queue. */
  private static final long SURGE_FLOOR_BYTES = 20_000;

  static final int UNCROWDED_LINKS = 6;

  private final Node node;
  private final Neighborhood neighborhood;
  private final int id;
  private final Map<Address, Link> links = new LinkedHashMap<>();
  private final List<Message> outbox = new ArrayList<>();
  private final Authenticator authenticator;
  private final Greeter greeter;
  private final Timer flushTimer;
  private final Load received = new Load();
  private final Load sent = new Load();
  private final Recent firstRates = new Recent(15);
  private NetInterface device;
  private InterfaceSettings settings;
  private int packetSequence;
  private long silencedAt = Nanos.NEVER;
  private long trainSentAt = Nanos.LONG_AGO;
  private long ownBytes;
  private long dataBytes;
  private long lastSampleBytes;
  private int busyLinks;

  MeshInterface(
      Node node,
      Neighborhood neighborhood,
      int id,
      NetInterface device,
      InterfaceSettings settings) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.id = id;
    this.device = device;
    this.settings = settings;
    this.greeter = new Greeter(node, this);
    this.authenticator = new Authenticator(node, name(), address(), greeter::nudge);
    this.flushTimer = node.scheduler().timer(this::flush);
    // olsrd charges a first number under 257 as loss.
    this.packetSequence = 256 + node.random().nextInt(0x8000);
    this.silencedAt = primaryActive() ? Nanos.LONG_AGO : Nanos.NEVER;
    greeter.start();
  }

  public int id() {
    return id;
  }

  public String name() {
    return device.name();
  }

  public Address address() {
    return device.addresses().get(0);
  }

  /** A neighbour with a /32 address would drop a broadcast to this interface's subnet. */
  public Address broadcast() {
    boolean tunnel = device.detectedType() == LinkType.TUNNEL;
    return Objects.requireNonNullElse(
        settings.broadcast(), tunnel ? device.broadcast() : Address.BROADCAST);
  }

  public NetInterface device() {
    return device;
  }

  public InterfaceSettings settings() {
    return settings;
  }

  public Collection<Link> links() {
    return links.values();
  }

  public @Nullable Link link(Address neighborAddress) {
    return links.get(neighborAddress);
  }

  public boolean running() {
    return device.running();
  }

  public boolean silenced() {
    return silencedAt != Nanos.NEVER;
  }

  /** Whether it may send. */
  public boolean active() {
    return running() && !silenced();
  }

  public LinkType type() {
    LinkType implied = settings.channel() != null ? LinkType.WIRELESS : device.detectedType();
    return Objects.requireNonNullElse(settings.type(), implied);
  }

  public @Nullable Channel channel() {
    if (type() != LinkType.WIRELESS || settings.channel() != null) {
      return type() == LinkType.WIRELESS ? settings.channel() : null;
    }
    return reading(Reading.Tuned.class).map(sample -> sample.reading().channel()).orElse(null);
  }

  /** The physical radio's name, if it is known. */
  public @Nullable String hardware() {
    return settings.radio() != null
        ? settings.radio()
        : reading(Reading.Hardware.class).map(sample -> sample.reading().name()).orElse(null);
  }

  public boolean inRegion() {
    return settings.region()
        || reading(Reading.Region.class).filter(sample -> sample.reading().inside()).isPresent();
  }

  public <R extends Reading> Optional<Spectrum.Sample<R>> reading(Class<R> kind) {
    return neighborhood.spectrum().latest(name(), kind);
  }

  public Rate receiving() {
    return new Rate(received.bitsPerSecond());
  }

  public Rate sending() {
    return new Rate(sent.bitsPerSecond());
  }

  /** The largest payload that fits one signed packet. */
  public int payloadLimit() {
    return Math.max(MIN_MTU, Math.min(MAX_MTU, device.mtu())) - IP_AND_UDP_BYTES - signatureBytes();
  }

  /** The content of a datagram that arrived here, if it may be acted on. */
  public Optional<Bytes> open(Datagram datagram) {
    return authenticator.open(datagram, active());
  }

  public void send(Datagram datagram) {
    if (running() && (!silenced() || node.now() - silencedAt < LAST_WORDS)) {
      // With the link layer's header, and an ARP exchange now and then.
      ownBytes += datagram.payload().length() + signatureBytes() + 100;
      authenticator.send(datagram);
    }
  }

  /** Broadcasts a flooded message within this time, sharing a packet with others if it can. */
  public void flood(Message message, long delayNanos) {
    if (active() && hasSymmetricLink()) {
      outbox.add(message);
      flushTimer.within(delayNanos);
    }
  }

  /** Sends what {@link #flood} has gathered. */
  public void flush() {
    flushTimer.cancel();
    if (active() && !outbox.isEmpty()) {
      greeter.flush();
      Batches.of(outbox, Message::size, payloadLimit() - Packet.HEADER_BYTES)
          .forEach(this::sendPacket);
    }
    outbox.clear();
  }

  private boolean hasSymmetricLink() {
    for (Link link : links.values()) {
      if (link.symmetric()) {
        return true;
      }
    }
    return false;
  }

  void send(Address to, int port, Bytes payload) {
    send(new Datagram(name(), to, port, payload));
  }

  void sendPacket(List<Message> messages) {
    packetSequence = (packetSequence + 1) & 0xFFFF;
    send(broadcast(), Ports.OLSR, new Packet(packetSequence, messages).encode());
  }

  Neighborhood neighborhood() {
    return neighborhood;
  }

  Greeter greeter() {
    return greeter;
  }

  int signatureBytes() {
    return authenticator.overhead();
  }

  /** Whether so many neighbours share its air that probing each of them would fill it. */
  boolean crowded() {
    return links.size() > UNCROWDED_LINKS && type() == LinkType.WIRELESS;
  }

  int busyLinks() {
    return busyLinks;
  }

  /** What the first train on each of its links measured. */
  Recent firstRates() {
    return firstRates;
  }

  long trainSentAt() {
    return trainSentAt;
  }

  void trainSent() {
    trainSentAt = node.now();
    expectDelay();
  }

  void expectDelay() {
    links.values().forEach(link -> link.liveness().expectDelay());
  }

  Link add(Address address, Address neighbor) {
    Link link = new Link(node, this, address, neighbor);
    links.put(address, link);
    neighborhood.linksAddedOrRemoved();
    greeter.hurry();
    return link;
  }

  void remove(Link link) {
    greeter.depart(link);
    links.remove(link.address());
    neighborhood.linksAddedOrRemoved();
    link.close();
  }

  /** Takes up a change of the device, the settings or the readings. */
  void update(NetInterface changedDevice, InterfaceSettings changedSettings) {
    boolean wasActive = active();
    device = changedDevice;
    settings = changedSettings;
    authenticator.reconfigure();
    if (primaryActive() != silenced()) {
      silencedAt = silenced() ? Nanos.NEVER : node.now();
      neighborhood.routesAffected();
      node.notices()
          .info(
              silenced() ? "radio-silenced" : "radio-resumed",
              name()
                  + (silenced()
                      ? " falls silent for a primary user"
                      : " resumes: the primary user is gone"));
      for (int copy = 0; silenced() && copy < Neighborhood.FAREWELL_COPIES; copy++) {
        greeter.sayGoodbye(WeftHello.SILENCED);
      }
    }
    if (active() && !wasActive) {
      greeter.start();
      links.values().forEach(link -> link.liveness().forgive());
    }
    List.copyOf(links.values()).forEach(Link::refresh);
  }

  void sample(TrafficSample sample) {
    TrafficSample.Totals totals = sample.interfaces().get(name());
    if (totals != null) {
      long out = Math.max(0, sent.sample(totals.sent(), node.now()) - ownBytes);
      long both = out + received.sample(totals.received(), node.now());
      if (both > SURGE_FLOOR_BYTES && both > 2 * lastSampleBytes) {
        expectDelay();
      }
      lastSampleBytes = both;
      dataBytes += out;
    }
    ownBytes = 0;
    Map<NextHop, Long> byNextHop = sample.nextHops();
    busyLinks = 0;
    for (Link link : List.copyOf(links.values())) {
      // Without counts by next hop, every link is taken to carry an equal share.
      link.sent(
          byNextHop == null ? dataBytes / links.size() : neighborhood.bytesSent(link, byNextHop));
      busyLinks += link.busy() ? 1 : 0;
    }
  }

  void close() {
    List.copyOf(links.values()).forEach(this::remove);
    greeter.stop();
    flushTimer.cancel();
  }

  private boolean primaryActive() {
    return reading(Reading.Primary.class).filter(sample -> sample.reading().active()).isPresent();
  }
}
