package weft.lab.mesh;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.settings.Spelling;
import weft.lab.air.Air;
import weft.lab.air.Ns3Program;
import weft.lab.air.WifiAir;
import weft.lab.system.Disk;
import weft.lab.system.Privilege;
import weft.lab.system.Rootless;
import weft.lab.system.Script;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.LanHost;
import weft.lab.topology.Link;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;

/**
 * A topology that runs: real daemons in network namespaces. It is removed when it is closed or this
 * process ends, and after a SIGKILL by the next lab that starts. Every failure is a {@link
 * Refusal}.
 *
 * <pre>{@code
 * try (Lab lab = Lab.start(Topology.ring(4))) {
 *   lab.awaitConnected();
 *   PingStream pings = lab.node("n1").ping("n2").awaitReplies(50);
 *   lab.link("n1", "n2").cut();
 *   Duration outage = pings.awaitReplies(50).stop().longestGap();
 * }
 * }</pre>
 */
public final class Lab implements AutoCloseable {
  public static final int MAX_MACHINES = 250;
  public static final int MAX_LINKS = 5_000;

  /** The configuration with which a node signs, by a key that all of its lab have. */
  public static final String KEYS = "auth.keys = [{ id = 1, file = key }]";

  private final Topology topology;
  private final Site site;
  private final Air air;
  private final Map<String, Machine> machines = new LinkedHashMap<>();
  private final List<DaemonSetup> setups = new ArrayList<>();
  private final List<AutoCloseable> owned = new ArrayList<>();
  private final Thread onExit = new Thread(this::dismantle);
  private boolean closed;

  private Lab(Topology topology, LabOptions options) {
    this.topology = topology;
    site = options.newSite();
    air = new Air(site.air(), topology, site::namespace);
    topology
        .ports()
        .forEach(
            (name, ports) -> {
              Node node = topology.node(name);
              setups.add(new DaemonSetup(site, topology, node, ports, options));
              machines.put(name, new LabNode(this, setups.get(setups.size() - 1)));
              for (LanHost host : node.hosts()) {
                Address address = host.seats().get(0).address();
                machines.put(host.name(), new Machine(this, host.name(), address));
              }
            });
  }

  /** Builds the lab, starts its daemons and waits until they are ready. */
  public static Lab start(Topology topology) {
    return start(topology, LabOptions.DEFAULT);
  }

  public static Lab start(Topology topology, LabOptions options) {
    Lab lab = build(topology, options);
    return lab.orClose(lab::startDaemons);
  }

  /** Builds the lab and writes the configurations, but starts no daemon. */
  public static Lab build(Topology topology, LabOptions options) {
    checkSize(topology);
    Privilege.require();
    Tool.BASICS.forEach(Tool::require);
    if (topology.config().matches("(?s).*mode\\W+racarp.*") && !Rootless.hasTun()) {
      throw Refusal.failed("mode racarp needs /dev/net/tun, which this user cannot open; use sudo");
    }
    Lab lab = new Lab(topology, options);
    lab.setups.forEach(DaemonSetup::command);
    if (lab.wifi().inUse()) {
      Ns3Program.require();
    }
    synchronized (lab) {
      lab.site.claim();
      Runtime.getRuntime().addShutdownHook(lab.onExit);
      return lab.orClose(() -> lab.assemble(options));
    }
  }

  /** Refuses a topology that is too large to run. */
  public static void checkSize(Topology topology) {
    int count = topology.nodes().stream().mapToInt(node -> 1 + node.hosts().size()).sum();
    if (count > MAX_MACHINES || topology.links().size() > MAX_LINKS) {
      throw Refusal.usage(
          "a lab runs at most %s machines and %s links, and this has %s and %s; take a smaller part of it"
              .formatted(MAX_MACHINES, MAX_LINKS, count, topology.links().size()));
    }
  }

  private void assemble(LabOptions options) {
    Plumbing.makeNamespaces(site, topology, options.adopted());
    air.build();
    Script script = new Script();
    String key = UUID.randomUUID().toString();
    for (DaemonSetup setup : setups) {
      Plumbing.furnish(script, setup);
      Disk.write(setup.configFile(), setup.config());
      Disk.write(setup.folder().resolve("key"), key);
    }
    script.run();
    if (options.reportsAirtime() || options.reportsStations()) {
      owned.add(new ReadingsReporter(this, options));
    }
  }

  private Lab orClose(Runnable step) {
    try {
      step.run();
      return this;
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  /** Starts all daemons that are not running, at once, and waits until they are ready. */
  public void startDaemons() {
    nodes().stream().filter(node -> !node.running()).forEach(LabNode::launch);
    nodes().forEach(LabNode::awaitReady);
  }

  public Topology topology() {
    return topology;
  }

  public Site site() {
    return site;
  }

  public List<LabNode> nodes() {
    return topology.nodes().stream().map(node -> node(node.name())).toList();
  }

  public LabNode node(String name) {
    if (machine(name) instanceof LabNode node) {
      return node;
    }
    throw Refusal.usage(name + " is a host; name a node");
  }

  /** A node or a host. */
  public Machine machine(String name) {
    Machine machine = machines.get(name);
    if (machine == null) {
      throw Refusal.usage(
          "the lab has no node \"" + name + "\"; " + Spelling.cure(name, machines.keySet()));
    }
    return machine;
  }

  /** All links between two nodes. */
  public LabLink link(String from, String to) {
    return link(from, to, "");
  }

  /** The link on one interface of the first node. */
  public LabLink link(String from, String to, String interfaceName) {
    List<Link> links =
        node(from).ports().stream()
            .filter(port -> interfaceName.isEmpty() || port.equals(node(from).port(interfaceName)))
            .flatMap(port -> port.links().stream())
            .filter(link -> link.to().equals(node(to).name()))
            .toList();
    if (links.isEmpty()) {
      throw Refusal.usage(
          "%s has no link to %s%s; 'weft lab status' lists the links"
              .formatted(from, to, interfaceName.isEmpty() ? "" : " on " + interfaceName));
    }
    return new LabLink(this, links);
  }

  /** Waits until all running nodes have answered each other's pings; returns how long that took. */
  public Duration awaitConnected() {
    return awaitConnected(Wait.PATIENCE);
  }

  public Duration awaitConnected(Duration limit) {
    checkDaemons();
    List<LabNode> running = nodes().stream().filter(LabNode::running).toList();
    return Reachability.await(running, running.stream().map(Machine::address).toList(), limit);
  }

  /**
   * The machines that a packet would visit, by each kernel's own answer for the interface that it
   * comes in on. The list ends early where a route is missing or a loop closes.
   *
   * @param selectors more words for {@code ip route get}, such as "ipproto udp dport 5001"
   */
  public List<String> path(String from, String target, String... selectors) {
    return Stream.concat(
            Stream.of(from), hops(from, target, selectors).stream().map(Machine.Hop::via))
        .toList();
  }

  /** The same path, with the device and the table of each step. */
  public List<Machine.Hop> hops(String from, String target, String... selectors) {
    return Survey.walk(this, machine(from), target, String.join(" ", selectors));
  }

  /** The radios on ns-3's 802.11. */
  public WifiAir wifi() {
    return air.wifi();
  }

  /** Each node's log, routes and view of the mesh, to explain a failure. */
  public String describe() {
    return Survey.describe(this);
  }

  Address address(String target) {
    return machines.containsKey(target) || !target.matches("[0-9.]+|.*:.*")
        ? machine(target).address()
        : Address.parse(target);
  }

  /** The machine with this address, or else the address. */
  public String nameOf(Address address) {
    return machines.values().stream()
        .filter(machine -> has(machine, address))
        .map(Machine::name)
        .findFirst()
        .orElse(address.toString());
  }

  private boolean has(Machine machine, Address address) {
    if (machine instanceof LabNode node) {
      return node.ports().stream()
              .anyMatch(
                  port -> port.address().equals(address) || air.linkLocal(port).equals(address))
          || node.plan().hosts().stream()
              .flatMap(host -> host.seats().stream())
              .anyMatch(seat -> seat.router().equals(address));
    }
    return topology.nodes().stream()
        .flatMap(node -> node.hosts().stream())
        .filter(host -> host.name().equals(machine.name()))
        .flatMap(host -> host.seats().stream())
        .anyMatch(seat -> seat.address().equals(address));
  }

  Air air() {
    return air;
  }

  /** Fails if a daemon has ended by itself. */
  public void checkDaemons() {
    nodes().forEach(LabNode::checkDaemon);
  }

  /** Does something that must not overlap with the lab's removal. */
  synchronized <T> T whileUp(Supplier<T> work) {
    if (closed) {
      throw Refusal.failed("the lab has been taken down");
    }
    return work.get();
  }

  /** Makes something that is closed with the lab. */
  public synchronized <T extends AutoCloseable> T own(Supplier<T> maker) {
    T made = whileUp(maker);
    owned.add(made);
    return made;
  }

  @Override
  public void close() {
    dismantle();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook is running, and finds nothing left to do.
    }
  }

  private synchronized void dismantle() {
    if (closed) {
      return;
    }
    closed = true;
    // Clean-up waits for things, which a thread with a pending interrupt cannot.
    boolean interrupted = Thread.interrupted();
    try {
      for (AutoCloseable thing : owned) {
        thing.close();
      }
    } catch (Exception failure) {
      throw Refusal.failed("could not close all of the lab: " + failure);
    } finally {
      air.close();
      site.remove();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
