package weft.core.router;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.host.Host;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.mode.LocalLink;
import weft.core.mode.LocalRadio;
import weft.core.mode.ModeHost;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.report.Counters;
import weft.core.report.Notices;
import weft.core.time.Scheduler;
import weft.core.topology.Database;
import weft.core.topology.NodeNames;

/** One run of a mode's view of the router. Closing it ends the mode's timers and computations. */
final class ModeContext implements ModeHost {
  private final Node node;
  private final Memory memory;
  private final Host host;
  private final Neighborhood neighborhood;
  private final Database database;
  private final OwnAdvert own;
  private final Routing routing;
  private final Scheduler scheduler;
  private final String storePrefix;
  private boolean closed;
  private int computations;

  ModeContext(
      Node node,
      Host host,
      Memory memory,
      Neighborhood neighborhood,
      Database database,
      OwnAdvert own,
      Routing routing) {
    this.node = node;
    this.memory = memory;
    this.host = host;
    this.neighborhood = neighborhood;
    this.database = database;
    this.own = own;
    this.routing = routing;
    this.scheduler = node.scheduler().child();
    this.storePrefix = node.settings().modeName() + ".";
  }

  void close() {
    closed = true;
    scheduler.clear();
  }

  @Override
  public Address self() {
    return node.id();
  }

  @Override
  public Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public RandomGenerator random() {
    return node.random();
  }

  @Override
  public List<LocalLink> links() {
    return neighborhood.links().stream()
        .filter(link -> link.up() && own.routes(link))
        .map(
            link ->
                new LocalLink(
                    link.neighbor(),
                    link.hop(),
                    link.local().id(),
                    link.neighborRadio(),
                    link.measured()))
        .toList();
  }

  @Override
  public List<LocalRadio> radios() {
    return neighborhood.interfaces().stream()
        .filter(MeshInterface::running)
        .map(
            local ->
                new LocalRadio(
                    local.name(),
                    local.address(),
                    local.broadcast(),
                    local.payloadLimit(),
                    neighborhood.radio(local),
                    local.broadcast().equals(Address.BROADCAST)
                        ? local.device().subnetBroadcast()
                        : local.broadcast()))
        .toList();
  }

  @Override
  public List<Scope> ownScopes() {
    Stream<Address> addresses = Stream.concat(Stream.of(node.id()), own.aliases().stream());
    return Stream.concat(addresses.map(Prefix::host).map(Scope::of), own.prefixes().stream())
        .distinct()
        .toList();
  }

  @Override
  public boolean imports(Address announcer, Scope scope) {
    return scope.destination().routable() && node.settings().imports().accepts(announcer, scope);
  }

  @Override
  public Address resolve(String addressOrName) {
    return NodeNames.resolve(database, addressOrName);
  }

  @Override
  public void advertise(Bytes modeData) {
    routing.advertise(modeData);
  }

  @Override
  public void forwardingChanged() {
    routing.forwardingChanged();
  }

  @Override
  public void send(Datagram datagram) {
    MeshInterface local = neighborhood.named(datagram.interfaceName());
    if (local != null) {
      local.send(datagram);
    }
  }

  @Override
  public void inject(Bytes ipPacket) {
    routing.inject(ipPacket);
  }

  @Override
  public <T> void offload(Supplier<T> work, Consumer<T> done) {
    computations++;
    host.offload(
        work,
        result -> {
          computations--;
          if (!closed) {
            routing.computed();
            done.accept(result);
          }
        });
  }

  /** Whether the mode has yet to get the result of a long computation. */
  boolean computing() {
    return computations > 0;
  }

  @Override
  public Optional<String> stored(String name) {
    return memory.get(storePrefix + name);
  }

  @Override
  public void store(String name, @Nullable String value) {
    memory.put(storePrefix + name, value);
  }

  @Override
  public Notices notices() {
    return node.notices();
  }

  @Override
  public Counters counters() {
    return node.counters();
  }
}
