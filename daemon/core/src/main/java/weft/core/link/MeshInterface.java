package weft.core.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.core.auth.Authenticator;
import weft.core.config.InterfaceSettings;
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
import weft.core.wire.Framing;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;

/**
 * An interface that takes part in the mesh: its settings, its readings, and all that it sends. It
 * lasts for as long as the device and its address do, so a short loss of carrier forgets nothing.
 */
public final class MeshInterface {
  private static final int IP_AND_UDP_BYTES = 28;

  /** olsrd reads no more than this, whatever the MTU. */
  private static final int MAX_MTU = 1500;

  /** A smaller MTU is left to IP fragmentation. */
  private static final int MIN_MTU = 576;

  /** How long a silenced interface may still tell its neighbours so. */
  private static final long LAST_WORDS = 30 * Nanos.MILLISECOND;

  /** A datagram's headers, and an ARP exchange now and then. */
  private static final int OVERHEAD_BYTES = 100;

  /** What a radio of unknown rate is taken to send at: OFDM's slowest. */
  private static final long RADIO_BPS = 6_000_000;

  private static final long WIRE_BPS = 100_000_000;

  /** A tenth of the air at that rate. Less traffic than this hides few broadcasts. */
  private static final long LOADED_BPS = RADIO_BPS / 10;

  private final Node node;
  private final Spectrum spectrum;
  private final int id;
  private final List<Message> outbox = new ArrayList<>();
  private final Authenticator authenticator;
  private final Framing framing;
  private final Runnable beforeFlood;
  private final Timer flushTimer;
  private final Airtime airtime = new Airtime();
  private final Load received = new Load();
  private final Load sent = new Load();
  private NetInterface device;
  private InterfaceSettings settings;
  private long silencedAt;
  private long loadedAt = Nanos.LONG_AGO;
  private long ownBytes;
  private boolean driverDoubted;

  /** {@code triggerHello} asks for a hello soon. */
  MeshInterface(
      Node node,
      Consumer<Datagram> transmit,
      Spectrum spectrum,
      int id,
      NetInterface device,
      InterfaceSettings settings,
      Supplier<Layout> layout,
      BooleanSupplier ipv6Links,
      Runnable triggerHello,
      Runnable beforeFlood) {
    this.node = node;
    this.spectrum = spectrum;
    this.id = id;
    this.device = device;
    this.settings = settings;
    this.beforeFlood = beforeFlood;
    this.authenticator = new Authenticator(node, transmit, this::device, triggerHello);
    this.flushTimer = node.scheduler().timer(this::flush);
    this.framing = new Framing(node.random(), layout, this::device, ipv6Links);
    this.silencedAt = primaryActive() ? Nanos.LONG_AGO : Nanos.NEVER;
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

  /** How many links it has, in any state. */
  public int linkCount() {
    return airtime.neighbors();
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
    return spectrum.latest(name(), kind);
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
      ownBytes += datagram.payload().length() + signatureBytes() + OVERHEAD_BYTES;
      authenticator.send(datagram);
    }
  }

  /** Broadcasts a flooded message within this time, sharing a packet with others if it can. */
  public void flood(Message message, long delayNanos) {
    if (active()) {
      outbox.add(message);
      flushTimer.within(delayNanos);
    }
  }

  /** Sends what {@link #flood} has gathered. */
  public void flush() {
    flushTimer.cancel();
    if (active() && !outbox.isEmpty()) {
      beforeFlood.run();
      Batches.of(outbox, Message::size, payloadLimit() - Packet.HEADER_BYTES)
          .forEach(this::sendPacket);
    }
    outbox.clear();
  }

  /** A train is to measure what data gets, so it goes without priority. */
  void send(Address to, Probe probe) {
    boolean urgent = !(probe instanceof Probe.TrainPacket);
    send(new Datagram(name(), to, Ports.PROBE, 1, ProbeCodec.encode(probe), urgent));
  }

  /** Takes along the floods that wait for company, if they are few, and gives the hello's size. */
  int sendHello(List<Message> hello) {
    List<Message> messages = new ArrayList<>(hello);
    messages.addAll(outbox);
    boolean along =
        outbox.stream().anyMatch(Message::periodic)
            && flushTimer.pending()
            && Packet.size(messages) <= Message.FLOODED_BODY_LIMIT;
    if (along) {
      outbox.clear();
      flushTimer.cancel();
    }
    sendPacket(along ? messages : hello);
    return Packet.size(hello) + signatureBytes() + IP_AND_UDP_BYTES;
  }

  private void sendPacket(List<Message> messages) {
    framing.frame(messages, broadcast(), this::send);
  }

  int signatureBytes() {
    return authenticator.overhead() + framing.extraHeaderBytes();
  }

  Airtime airtime() {
    return airtime;
  }

  /** Charges frames to the budget, at a rate that may be 0 for unknown, and gives their airtime. */
  long spend(Airtime.Priority priority, int frames, int bytesEach, long rateBps) {
    long rate = rateBps > 0 ? rateBps : type() == LinkType.WIRED ? WIRE_BPS : RADIO_BPS;
    long nanos = Airtime.of(frames, bytesEach, rate);
    airtime.spend(priority, nanos, node.now());
    return nanos;
  }

  /** Whether data has taken enough of the air to cause collisions and queues. */
  boolean loadedSince(long nanos) {
    return loadedAt >= nanos;
  }

  /** Whether one of its links has carried more than the driver said, so that all need measuring. */
  boolean driverDoubted() {
    return driverDoubted;
  }

  void doubtDriver() {
    driverDoubted = true;
  }

  /** Whether its own data, or anyone's for most of the time, takes the channel. */
  boolean congested() {
    return loadedSince(node.now() - Nanos.SECOND)
        || reading(Reading.Busy.class)
            .filter(busy -> 2 * busy.reading().fraction() > 1)
            .isPresent();
  }

  /** Takes up a change of the device, the settings or the readings. */
  void update(NetInterface changedDevice, InterfaceSettings changedSettings) {
    device = changedDevice;
    settings = changedSettings;
    authenticator.reconfigure();
    if (primaryActive() && !silenced()) {
      silencedAt = node.now();
      node.notices().info("radio-silenced", name() + " falls silent for a primary user");
    } else if (!primaryActive() && silenced()) {
      silencedAt = Nanos.NEVER;
      node.notices().info("radio-resumed", name() + " resumes: the primary user is gone");
    }
  }

  /** Takes the device's counts, and gives the bytes of data that have left since the last. */
  long sample(TrafficSample.Totals totals) {
    long data = Math.max(0, sent.sample(totals.sent(), node.now()) - ownBytes);
    ownBytes = 0;
    received.sample(totals.received(), node.now());
    if (type() == LinkType.WIRELESS
        && sent.bitsPerSecond() + received.bitsPerSecond() > LOADED_BPS) {
      loadedAt = node.now();
    }
    return data;
  }

  void close() {
    flushTimer.cancel();
  }

  private boolean primaryActive() {
    return reading(Reading.Primary.class).filter(sample -> sample.reading().active()).isPresent();
  }
}
