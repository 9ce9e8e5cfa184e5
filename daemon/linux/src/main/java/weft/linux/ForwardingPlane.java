package weft.linux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.NetInterface;
import weft.core.report.Refusal;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Poller;
import weft.linux.link.Interfaces;
import weft.linux.link.Loopback;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.nft.Nftables;
import weft.linux.nft.Ruleset;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;
import weft.linux.route.Devices;
import weft.linux.route.Layout;
import weft.linux.route.Reconciler;
import weft.linux.sysctl.Needs;
import weft.linux.sysctl.Sysctls;

/** Everything that Weft keeps in the kernel, brought up to date in passes. For one thread. */
final class ForwardingPlane {
  static final int DESCRIPTORS = 3;

  private static final int ROUTE_EVENTS = 0;
  private static final int NFTABLES_EVENTS = 1;
  private static final int CAPTURED_PACKETS = 2;
  private static final int RTM_NEWROUTE = 24;
  private static final int RTM_NEWNETCONF = 80;

  /** RTNLGRP numbers: links; addresses, routes, rules and sysctls of each family; nexthops. */
  private static final int[] GROUPS = {1, 5, 7, 8, 24, 9, 11, 19, 25, 32};

  private final Kernel.Listener listener;
  private final Diagnostics diagnostics;
  private final NetlinkSocket requests;
  private final NetlinkSocket events;
  private final Interfaces interfaces;
  private final Sysctls sysctls;
  private final Capture capture;
  private final HostRoutes hostRoutes;
  private final Sampler sampler = new Sampler();
  private Reconciler reconciler;
  private Nftables nftables;
  private KernelSettings settings;
  private Demands demands = Demands.NONE;
  private @Nullable Needs ensured;
  private @Nullable Set<Address> assigned;
  private boolean disturbed;

  /** Reads the kernel's state, tells the listener, and changes nothing. */
  ForwardingPlane(
      KernelSettings settings,
      RouteSelection selection,
      Kernel.Store store,
      Kernel.Listener listener,
      Diagnostics diagnostics) {
    this.settings = settings;
    this.listener = listener;
    this.diagnostics = diagnostics;
    nftables = new Nftables(settings.nftables(), diagnostics);
    requests = NetlinkSocket.open(NetlinkSocket.ROUTE);
    requests.filterDumps();
    events = NetlinkSocket.open(NetlinkSocket.ROUTE);
    events.ignore(requests, Reconciler.RTM_NEWNEXTHOPBUCKET);
    for (int group : GROUPS) {
      events.subscribe(group);
    }
    interfaces = new Interfaces(requests, listener::interfacesChanged);
    hostRoutes = new HostRoutes(selection, listener::hostRoutesChanged);
    reconciler = newReconciler();
    sysctls = new Sysctls(store.load(), store::save, diagnostics);
    capture = new Capture(requests, diagnostics);
    read(ForwardingState.EMPTY);
  }

  boolean holdsRoutes() {
    return reconciler.holdsRoutes();
  }

  /** Waits, then reads events and captured packets. A change of an interface is told at once. */
  void await(Poller poller, int timeoutMillis) {
    poller.watch(ROUTE_EVENTS, events.fd());
    poller.watch(NFTABLES_EVENTS, nftables.eventFd());
    poller.watch(CAPTURED_PACKETS, capture.fd());
    poller.await(timeoutMillis);
    if (poller.ready(ROUTE_EVENTS)) {
      hear();
      readInterfaces();
    }
    if (poller.ready(NFTABLES_EVENTS)) {
      disturbed |= nftables.damaged();
    }
    if (poller.ready(CAPTURED_PACKETS)) {
      disturbed |= !capture.read(listener::captured);
    }
  }

  /** Whether something happened that calls for a pass. */
  boolean disturbed() {
    return disturbed || reconciler.disturbed();
  }

  /** Makes the next pass read everything afresh. */
  void distrust() {
    interfaces.distrust();
    reconciler.distrust();
    ensured = null;
  }

  /** One pass. Returns what could not be done, as one line; that calls for another pass later. */
  Optional<String> follow(Orders orders) {
    Reconciler retired = reconfigure(orders.settings());
    hostRoutes.select(orders.selection());
    ForwardingState state = orders.state();
    demands = state == null ? demands : demands.and(state, orders.meshNames());
    hear();
    readInterfaces();
    Optional<String> captureFailure = ensureCapture();
    Optional<String> addressFailure = ensureAddresses(orders.own());
    read(state == null ? ForwardingState.EMPTY : state);
    disturbed = false;
    boolean ipv6 = demands.ipv6() || orders.ipv6();
    Needs needs =
        new Needs(
            interfaces.all(),
            orders.meshNames(),
            capture.name(),
            ipv6,
            demands.mixed(),
            demands.multipath());
    if (settings.sysctls() && orders.mesh() != null && !needs.equals(ensured)) {
      sysctls.ensure(needs);
      ensured = needs;
    }
    if (state == null) {
      return Optional.empty();
    }
    Optional<String> refusal = reconciler.write(state, devices(orders));
    if (retired != null) {
      sweep(retired);
      reconciler.distrust();
    }
    Map<String, Integer> meshIndexes = new HashMap<>();
    for (NetInterface device : interfaces.all()) {
      if (orders.meshNames().contains(device.name())) {
        meshIndexes.put(device.name(), device.index());
      }
    }
    sampler.forget();
    nftables.write(
        new Ruleset(
            state,
            meshIndexes,
            demands.mixed(),
            ipv6,
            settings.markMask(),
            settings.captureDevice()));
    return refusal.or(() -> captureFailure).or(() -> addressFailure);
  }

  void inject(Bytes packet) {
    capture.inject(packet);
  }

  /** Reports the traffic, and tells whether there is none. */
  boolean sample(Set<String> mesh) {
    reconciler.pinOwnFlows();
    listener.traffic(
        sampler.next(interfaces.totals(mesh), totals -> nftables.sample(totals, interfaces.all())));
    return sampler.idle();
  }

  /** Whether data is leaving, so that the router cares which neighbours are alive. */
  boolean sending() {
    return sampler.sending();
  }

  void reportArrivals() {
    Set<NextHop> senders = nftables.arrivals(interfaces.all());
    if (!senders.isEmpty()) {
      listener.dataArrived(senders);
    }
  }

  /** Takes everything out of the kernel unless asked to keep it. No failure stops the rest. */
  void close(boolean keepState) {
    List<Runnable> steps = new ArrayList<>();
    if (!keepState) {
      steps.add(() -> sweep(reconciler));
      steps.add(() -> Loopback.keep(requests, reconciler.protocol(), Set.of()));
      steps.add(interfaces::refresh);
      steps.add(() -> sysctls.restore(interfaces.all()));
    }
    steps.add(() -> nftables.close(keepState));
    steps.add(interfaces::close);
    for (Runnable step : steps) {
      try {
        step.run();
      } catch (RuntimeException failure) {
        diagnostics.warn("kernel-cleanup", "the cleanup is incomplete: " + failure.getMessage());
      }
    }
    capture.close();
    events.close();
    requests.close();
  }

  /** Returns the reconciler of the old protocol number, if that changes. */
  private @Nullable Reconciler reconfigure(KernelSettings next) {
    KernelSettings old = settings;
    settings = next;
    if (old.sysctls() && !next.sysctls()) {
      sysctls.restore(interfaces.all());
      ensured = null;
    }
    if (old.nftables() != next.nftables()) {
      nftables.close(false);
      try {
        nftables = new Nftables(next.nftables(), diagnostics);
      } catch (Refusal taken) {
        diagnostics.warn("kernel-nftables", String.valueOf(taken.getMessage()));
      }
    }
    if (reconciler.protocol() == next.protocol()) {
      return null;
    }
    Loopback.keep(requests, reconciler.protocol(), Set.of());
    assigned = null;
    Reconciler retired = reconciler;
    reconciler = newReconciler();
    return retired;
  }

  private Reconciler newReconciler() {
    return new Reconciler(
        requests, settings.protocol(), layout(), hostRoutes.interest(), diagnostics);
  }

  private Optional<String> ensureCapture() {
    try {
      if (!demands.capture()) {
        capture.close();
      } else if (capture.ensure(settings.captureDevice(), interfaces.all())) {
        interfaces.distrust();
      }
      return Optional.empty();
    } catch (ErrnoException failure) {
      return Optional.of(Capture.explain(failure));
    }
  }

  private Optional<String> ensureAddresses(@Nullable Set<Address> wanted) {
    try {
      if (wanted != null
          && !wanted.equals(assigned)
          && Loopback.keep(requests, settings.protocol(), wanted)) {
        // This socket's changes cause no events, and routes go with their source address.
        distrust();
      }
      assigned = wanted;
      return Optional.empty();
    } catch (ErrnoException failure) {
      return Optional.of(
          "the kernel refused to give lo the addresses " + wanted + ": " + failure.reason());
    }
  }

  private void sweep(Reconciler owner) {
    owner.reread();
    owner.read(ForwardingState.EMPTY);
    owner
        .write(ForwardingState.EMPTY, new Devices(List.of(), Map.of(), null, null, ""))
        .ifPresent(refusal -> diagnostics.warn("kernel-cleanup", refusal));
  }

  private void hear() {
    if (!events.drain(this::heard)) {
      diagnostics.count(Counter.OVERFLOWS, 1);
      distrust();
    }
  }

  private void heard(Message event) {
    interfaces.heard(event);
    // The selection may go by the name of an interface that has only just come.
    if (event.type() == RTM_NEWROUTE && interfaces.behind()) {
      readInterfaces();
    }
    reconciler.heard(event);
    // udev and "sysctl --system" write their own values, also to an interface that is in use.
    if (event.type() == RTM_NEWNETCONF) {
      ensured = null;
      disturbed = true;
    }
  }

  private void readInterfaces() {
    if (interfaces.stale()) {
      assigned = null;
      disturbed = true;
      reconciler.doubt(interfaces.refresh());
      hostRoutes.name(interfaces.all());
    }
  }

  private void read(ForwardingState next) {
    readInterfaces();
    reconciler.configure(layout(), hostRoutes.interest());
    reconciler.read(next);
    hostRoutes.tell(reconciler.foreignRoutes());
  }

  private Devices devices(Orders orders) {
    Address source = settings.source().or(orders.routerId());
    Devices devices =
        new Devices(
            interfaces.all(), orders.meshAddresses(), orders.routerId(), source, capture.name());
    if (source != null && !devices.has(source)) {
      diagnostics.warn(
          "source-absent",
          "kernel.source "
              + source
              + " is on no interface, so routes go without it; add it, to lo for example");
    }
    return devices;
  }

  private Layout layout() {
    return new Layout(
        settings.table(),
        settings.defaultTable(),
        settings.tableRule(),
        settings.tableOffset(),
        settings.rulePriority(),
        settings.metric(),
        settings.markMask(),
        settings.nexthopObjects());
  }
}
