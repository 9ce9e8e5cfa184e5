package weft.core.virtual;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import weft.core.config.Catalog;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.time.Scheduler;
import weft.core.time.Timer;

/**
 * A mesh of routers in virtual time.
 *
 * <pre>{@code
 * VirtualMesh mesh = new VirtualMesh(seed);
 * VirtualNode a = mesh.node("a", "mode = ett");
 * VirtualNode b = mesh.node("b", "mode = ett");
 * mesh.link(a.radio("wlan0", "channel = 1"), b.radio("wlan0", "channel = 1")).loss(0.1);
 * mesh.start().run(Duration.ofSeconds(5));
 * Walk walk = mesh.walk(a, b.address());
 * }</pre>
 */
public final class VirtualMesh {
  /** More than the advertisements that are under way at a time, even at the start of a city. */
  private static final int MOST_SHARED = 8192;

  private final Map<Object, Object> shared = new HashMap<>();
  private final Catalog catalog;
  private final SplittableRandom random;
  private final Scheduler scheduler;
  private final List<VirtualNode> nodes = new ArrayList<>();
  private final List<BiConsumer<VirtualInterface, Datagram>> taps = new ArrayList<>();
  private final List<Consumer<VirtualNode>> forwardingWatchers = new ArrayList<>();
  private final List<Consumer<Walk>> walkWatchers = new ArrayList<>();
  private Medium medium = new Links();
  private long now;

  /** A mesh with every mode on the class path. */
  public VirtualMesh(long seed) {
    this(seed, ClassPath.CATALOG);
  }

  public VirtualMesh(long seed, Catalog catalog) {
    this.catalog = catalog;
    this.random = new SplittableRandom(seed);
    this.scheduler = new Scheduler(this::now);
  }

  private static final class ClassPath {
    static final Catalog CATALOG = Catalog.load(VirtualMesh.class.getClassLoader());
  }

  private final class Links implements Medium {
    @Override
    public void transmit(VirtualInterface from, Datagram datagram) {
      from.putOnLinks(datagram);
    }

    @Override
    public void inject(VirtualNode node, Bytes ipPacket) {
      send(node, DataPacket.parse(ipPacket));
    }
  }

  /** Replaces the links, which {@link #walk} and {@link #send} go on using. */
  public void use(Medium other) {
    medium = other;
  }

  /** Adds a node, not yet started, at the next address from 10.77.0.1 on. */
  public VirtualNode node(String name, String configuration) {
    return node(name, Address.v4(Address.parse("10.77.0.1").toInt() + nodes.size()), configuration);
  }

  public VirtualNode node(String name, Address address, String configuration) {
    VirtualNode node = new VirtualNode(this, name, address, configuration);
    nodes.add(node);
    return node;
  }

  public List<VirtualNode> nodes() {
    return Collections.unmodifiableList(nodes);
  }

  /** Puts two interfaces in range of each other. */
  public VirtualLink link(VirtualInterface a, VirtualInterface b) {
    return new VirtualLink(this, a, b);
  }

  /** Links two nodes on the interface wlan0, which they get if they lack it. */
  public VirtualLink link(VirtualNode a, VirtualNode b) {
    return link(a.radio("wlan0", ""), b.radio("wlan0", ""));
  }

  /** Starts every node that is not running. */
  public VirtualMesh start() {
    nodes.stream().filter(node -> !node.running()).forEach(VirtualNode::start);
    return this;
  }

  public long now() {
    return now;
  }

  /** For events of the caller's own, in step with the routers'. */
  public Scheduler scheduler() {
    return scheduler;
  }

  public void run(Duration duration) {
    runUntil(() -> false, duration);
  }

  /** Runs until a condition holds, looking after each instant, and tells whether it came to. */
  public boolean runUntil(BooleanSupplier condition, Duration limit) {
    long end = now + limit.toNanos();
    while (!condition.getAsBoolean()) {
      if (scheduler.nextDeadline() > end) {
        now = end;
        return false;
      }
      now = Math.max(now, scheduler.nextDeadline());
      scheduler.fireDue();
    }
    return true;
  }

  /** Where the tables would take a packet now. Nothing is counted or captured. */
  public Walk walk(VirtualNode from, DataPacket packet) {
    return Walker.walk(from, packet, false);
  }

  public Walk walk(VirtualNode from, Address to) {
    return walk(from, DataPacket.udp(from.address(), to, 40_000, 9));
  }

  /** The nodes of a loop that a packet would enter from any node now; empty if there is none. */
  public List<VirtualNode> loop(DataPacket packet) {
    return Walker.loop(nodes, packet);
  }

  /** Sends a packet, in no time and without random loss. The routers see it as traffic. */
  public Walk send(VirtualNode from, DataPacket packet) {
    Walk walk = Walker.walk(from, packet, true);
    walkWatchers.forEach(watcher -> watcher.accept(walk));
    return walk;
  }

  /** Sends a packet again and again, until the timer is cancelled. */
  public Timer stream(VirtualNode from, DataPacket packet, Duration interval) {
    Timer[] timer = new Timer[1];
    timer[0] =
        scheduler.timer(
            () -> {
              timer[0].after(interval.toNanos());
              send(from, packet);
            });
    timer[0].after(0);
    return timer[0];
  }

  /** Shows every datagram that a router sends. */
  public void onDatagram(BiConsumer<VirtualInterface, Datagram> tap) {
    taps.add(tap);
  }

  /** Calls back whenever a node's forwarding state has changed. */
  public void onForwarding(Consumer<VirtualNode> watcher) {
    forwardingWatchers.add(watcher);
  }

  /** Shows the fate of every packet that is sent or injected. */
  public void onWalk(Consumer<Walk> watcher) {
    walkWatchers.add(watcher);
  }

  /** Every router holds every advertisement, and one copy for all saves most of the memory. */
  Object shared(Object key, Supplier<?> maker) {
    if (shared.size() >= MOST_SHARED) {
      shared.clear();
    }
    return shared.computeIfAbsent(key, absent -> maker.get());
  }

  Medium medium() {
    return medium;
  }

  Catalog catalog() {
    return catalog;
  }

  SplittableRandom random() {
    return random;
  }

  void later(long delayNanos, Runnable event) {
    scheduler.timer(event).after(delayNanos);
  }

  void tapped(VirtualInterface from, Datagram datagram) {
    taps.forEach(tap -> tap.accept(from, datagram));
  }

  void forwardingChanged(VirtualNode node) {
    forwardingWatchers.forEach(watcher -> watcher.accept(node));
  }
}
