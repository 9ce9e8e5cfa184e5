package weft.app.daemon;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.app.gateway.Exports;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.app.state.StateDirectory;
import weft.app.udp.Peers;
import weft.app.udp.UdpSockets;
import weft.core.config.InterfaceSettings;
import weft.core.forwarding.ForwardingState;
import weft.core.host.Host;
import weft.core.host.SavedState;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.report.Notice;
import weft.core.wire.Ports;
import weft.linux.Kernel;

/** The router's surroundings on a real machine. It is used on the loop only. */
final class RouterHost implements Host {
  private final Loop loop;
  private final Journal journal;
  private final UdpSockets sockets;
  private final Kernel kernel;
  private final StateDirectory state;
  private final Exports exports;
  private final Executor worker =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), Threads.named("worker"));
  private Set<String> meshInterfaces = Set.of();
  private @Nullable ForwardingState forwarding;
  private List<InterfaceSettings> entries = List.of();
  private Peers peers = Peers.NONE;
  private boolean leaving;

  RouterHost(
      Loop loop,
      Journal journal,
      UdpSockets sockets,
      Kernel kernel,
      StateDirectory state,
      Exports exports) {
    this.loop = loop;
    this.journal = journal;
    this.sockets = sockets;
    this.kernel = kernel;
    this.state = state;
    this.exports = exports;
  }

  /** Differs between runs even on a router that has no clock: the router makes nonces from it. */
  static SplittableRandom freshRandom() {
    try (InputStream entropy = new FileInputStream("/dev/urandom")) {
      return new SplittableRandom(ByteBuffer.wrap(entropy.readNBytes(8)).getLong());
    } catch (IOException missing) {
      throw new UncheckedIOException("cannot read /dev/urandom; make it available", missing);
    }
  }

  /** Counts from the next {@link #listen}, so that a goodbye before it goes to the old peers. */
  void configure(List<InterfaceSettings> interfaces) {
    entries = interfaces;
  }

  @Override
  public long nowNanos() {
    return loop.nowNanos();
  }

  @Override
  public void listen(List<NetInterface> interfaces, Set<Integer> ports) {
    sockets.listen(interfaces, ports);
    peers = new Peers(entries, interfaces);
    if (!leaving) {
      Map<String, Address> addresses = new HashMap<>();
      interfaces.forEach(each -> addresses.put(each.name(), each.addresses().get(0)));
      meshInterfaces = addresses.keySet();
      kernel.meshInterfaces(addresses);
    }
  }

  @Override
  public void send(Datagram datagram) {
    peers.copies(datagram).forEach(sockets::send);
    // News of a failure must not wait for this node's own route computation.
    if (datagram.port() == Ports.OLSR || datagram.peer().equals(Address.ALL_NODES)) {
      sockets.flush();
    }
  }

  @Override
  public void forward(ForwardingState next) {
    forwarding = next;
    forwardAgain();
  }

  /** Hands the last state to the kernel, with the detours that are now needed. */
  void forwardAgain() {
    if (forwarding != null && !leaving) {
      kernel.apply(exports.withDetours(forwarding, meshInterfaces));
    }
  }

  /** From now on the kernel is left as it is, so that packets flow while neighbours turn away. */
  void freezeKernel() {
    leaving = true;
  }

  @Override
  public void assign(Set<Address> addresses) {
    kernel.assign(addresses);
  }

  @Override
  public void inject(Bytes ipPacket) {
    kernel.inject(ipPacket);
  }

  @Override
  public void save(SavedState saved) {
    state.saveRouter(saved);
  }

  @Override
  public void notice(Notice notice) {
    journal.publish(notice);
  }

  @Override
  public <T> void offload(Supplier<T> work, Consumer<T> done) {
    worker.execute(
        () ->
            loop.guarded(
                () -> {
                  T result = work.get();
                  loop.post(() -> done.accept(result));
                }));
  }
}
