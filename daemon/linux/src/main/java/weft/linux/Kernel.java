package weft.linux;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.NetInterface;
import weft.core.report.Notice;
import weft.core.report.Refusal;
import weft.linux.libc.ErrnoException;
import weft.linux.service.Privileges;

/**
 * The forwarding plane of one network namespace. Any thread may call, and only {@link #open} and
 * {@link #close} block. Of several calls to one setter, the latest wins.
 */
public interface Kernel {
  /** Hears from the kernel's thread, and at first from that of {@link #open}; it must not block. */
  interface Listener {
    /** All interfaces, on every change. A flap, however short, gives two calls. */
    void interfacesChanged(List<NetInterface> all);

    /** Every 250 ms, or 500 ms while nothing passes, for the mesh interfaces. */
    void traffic(TrafficSample sample);

    /** Every 20 ms while this host sends data: the neighbours whose data has arrived, if any. */
    default void dataArrived(Set<NextHop> senders) {}

    /** A packet that took a route to {@code Target.Local.CAPTURE}. */
    void captured(Bytes ipPacket);

    /** The selected routes that are not Weft's, on every change. */
    void hostRoutesChanged(List<HostRoute> all);

    void notice(Notice notice);

    /** For one who only writes or cleans up. */
    static Listener ofNotices(Consumer<Notice> notices) {
      return new Listener() {
        @Override
        public void interfacesChanged(List<NetInterface> all) {}

        @Override
        public void traffic(TrafficSample sample) {}

        @Override
        public void captured(Bytes ipPacket) {}

        @Override
        public void hostRoutesChanged(List<HostRoute> all) {}

        @Override
        public void notice(Notice notice) {
          notices.accept(notice);
        }
      };
    }
  }

  /**
   * Keeps the original values of sysctls for the run after a crash or a restart. It is written
   * rarely, from the kernel's thread, before a sysctl changes. Neither method may throw.
   */
  interface Store {
    /** What was last saved; empty if nothing was, or it cannot be read. */
    Map<String, String> load();

    void save(Map<String, String> entries);
  }

  /**
   * Attaches to the calling thread's network namespace. The listener has the interfaces and the
   * host's routes before this returns. What an earlier run left stays until the first {@link
   * #apply}.
   *
   * @throws Refusal if a privilege is missing, or another Weft runs here
   */
  static Kernel open(
      KernelSettings settings, RouteSelection selection, Store store, Listener listener) {
    Optional<String> missing = Privileges.missing();
    if (missing.isPresent()) {
      throw Refusal.failed(missing.get());
    }
    try {
      return KernelThread.start(settings, selection, store, listener);
    } catch (ErrnoException failure) {
      throw Refusal.failed(failure.getMessage() + "; allow this process AF_NETLINK sockets");
    }
  }

  /** Whether the kernel held routes of an earlier run at the start. */
  boolean adopted();

  /** Makes the kernel hold this state, and keeps it so. */
  void apply(ForwardingState state);

  /**
   * The interfaces that the router uses, whose sysctls are set and whose traffic is counted, each
   * with the address by which the mesh knows it.
   */
  void meshInterfaces(Map<String, Address> addresses);

  /** Changes which of the host's routes the listener hears of. */
  void select(RouteSelection selection);

  /** The router's address: the source of local packets where their interface has no good one. */
  void routerId(Address address);

  /** Keeps these addresses on the loopback device, in place of those that Weft gave it before. */
  void assign(Set<Address> addresses);

  /** Turns IPv6 forwarding on for announced prefixes. IPv6 routes turn it on by themselves. */
  void forwardIpv6();

  /**
   * Hands an IP packet in through the capture device, once the state applied before is in force.
   */
  void inject(Bytes ipPacket);

  /** Moves the state to new tables, numbers or names, adding the new before removing the old. */
  void reconfigure(KernelSettings settings);

  /** Running totals, with names like "kernel.routes.written". */
  Map<String, Long> counters();

  /**
   * Ends the thread.
   *
   * @param keepState whether the last state and the sysctls stay, for the next run to adopt
   */
  void close(boolean keepState);
}
