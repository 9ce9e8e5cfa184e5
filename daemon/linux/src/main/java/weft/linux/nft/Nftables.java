package weft.linux.nft;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.net.NetInterface;
import weft.core.report.Refusal;
import weft.linux.libc.ErrnoException;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;

/**
 * Keeps Weft's table. From Linux 5.13 on the table belongs to this object's socket: a firewall's
 * {@code flush ruleset} passes it by, and it goes with the process, however that ends. On older
 * kernels events tell of damage, and the table is built again.
 */
public final class Nftables {
  private static final int NFNLGRP_NFTABLES = 7;
  private static final int NFT_EVENT_NEWGEN = 10 << 8 | 15;

  private record Open(NetlinkSocket socket, Readings readings, Departures departures) {}

  private final Diagnostics diagnostics;
  private final Map<Chain, Duty> held = new EnumMap<>(Chain.class);
  private final Map<Chain, Duty> refused = new EnumMap<>(Chain.class);
  private final Arrivals arrivals = new Arrivals();

  private @Nullable Open open;
  private @Nullable NetlinkSocket events;
  private String absence = "it is off; set kernel.nftables = on";
  private boolean owned;

  /** Whether the table is known to hold {@link #held}, and nothing else. */
  private boolean trusted;

  /**
   * Makes the table, unless an earlier run left one, which stays until the first {@link #write}.
   *
   * @throws Refusal if a running Weft owns the table
   */
  public Nftables(boolean enabled, Diagnostics diagnostics) {
    this(enabled, true, diagnostics);
  }

  Nftables(boolean enabled, boolean owned, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    this.owned = owned;
    if (!enabled) {
      return;
    }
    try {
      NetlinkSocket socket = NetlinkSocket.open(NetlinkSocket.NETFILTER);
      Readings readings = new Readings(socket);
      open = new Open(socket, readings, new Departures(socket, readings));
      int flags = tableFlags(socket);
      if (flags < 0) {
        rebuild(socket, Map.of());
      } else if ((flags & Transaction.NFT_TABLE_F_OWNER) != 0) {
        release();
        throw Refusal.failed(
            "another Weft runs in this network namespace; stop it, or use \"weft reload\"");
      }

    } catch (ErrnoException missing) {
      release();
      absence = "this kernel has none (" + missing.reason() + "); load the nf_tables module";
    }
  }

  /** A descriptor to wait on for {@link #damaged}; -1 if nobody can do damage. */
  public int eventFd() {
    return events == null ? -1 : events.fd();
  }

  /** Reads the events, and tells whether a {@link #write} is due. */
  public boolean damaged() {
    if (events != null) {
      boolean complete =
          events.drain(
              event -> {
                String table =
                    event.attributes(Readings.NFGENMSG_BYTES).string(Transaction.NFTA_TABLE);
                trusted &=
                    event.u8(0) != Transaction.NFPROTO_INET || !table.equals(Transaction.TABLE);
              });
      trusted &= complete;
    }
    return events != null && !trusted;
  }

  /** Rewrites the chains whose duty changed. One that the kernel refuses does not stop the rest. */
  public void write(Ruleset ruleset) {
    Map<Chain, Duty> wanted = new EnumMap<>(Chain.class);
    wanted.putAll(ruleset.duties());
    if (open == null) {
      wanted.forEach((chain, duty) -> lack(chain, duty, "that needs nftables, and " + absence));
      return;
    }
    refused.entrySet().retainAll(wanted.entrySet());
    wanted.keySet().removeAll(refused.keySet());
    NetlinkSocket socket = open.socket;
    try {
      if (trusted) {
        change(socket, wanted);
      } else {
        rebuild(socket, wanted);
      }
    } catch (ErrnoException together) {
      if (!trusted) {
        rebuild(socket, Map.of());
      }
      writeOneByOne(socket, wanted);
    }
    open.departures.follow(ruleset);
  }

  /** Completes the interfaces' counts with what the table has counted. */
  public TrafficSample sample(
      Map<String, TrafficSample.Totals> totals, List<NetInterface> interfaces) {
    if (open == null) {
      return new TrafficSample(totals, null, Map.of(), Set.of());
    }
    Readings readings = open.readings;
    Map<NextHop, Long> nextHops = refused.containsKey(Chain.NEXTHOPS) ? null : Map.of();
    if (held.get(Chain.NEXTHOPS) instanceof Duty.CountNextHops duty) {
      nextHops =
          open.departures.add(readings.nextHops(duty, interfaces), held.containsKey(Chain.SENDERS));
    }
    return new TrafficSample(
        totals,
        nextHops,
        held.containsKey(Chain.METERS) ? readings.meters() : Map.of(),
        held.get(Chain.USE_OUT) instanceof Duty.Watch duty ? readings.used(duty) : Set.of());
  }

  /** The neighbours whose data has arrived since the last call. */
  public Set<NextHop> arrivals(List<NetInterface> interfaces) {
    return open != null && held.containsKey(Chain.SENDERS)
        ? arrivals.look(open.readings, interfaces)
        : Set.of();
  }

  /**
   * Removes the table. With {@code keepState}, a table without an owner takes over the chains that
   * bear on forwarding, until the next run replaces it.
   */
  public void close(boolean keepState) {
    try {

      if (open != null && (trusted || !keepState)) {
        Map<Chain, Duty> kept = new EnumMap<>(Chain.class);
        held.forEach(
            (chain, duty) -> {
              if (keepState && (duty instanceof Duty.Edit || duty instanceof Duty.Silence)) {
                kept.put(chain, duty);
              }
            });
        Transaction out = new Transaction().removeTable();
        commit(open.socket, kept.isEmpty() ? out : changes(out.addTable(false), Map.of(), kept));
      }
    } finally {
      release();
    }
  }

  private void writeOneByOne(NetlinkSocket socket, Map<Chain, Duty> wanted) {
    for (Chain chain : Chain.values()) {
      Map<Chain, Duty> next = new EnumMap<>(held);
      Duty duty = next.compute(chain, (same, old) -> wanted.get(chain));
      try {
        change(socket, next);
      } catch (ErrnoException error) {
        if (duty == null) {
          throw error;
        }
        diagnostics.count(Counter.REFUSALS, 1);
        refused.put(chain, duty);
        lack(
            chain, duty, "nftables answers \"" + error.reason() + "\"; check the kernel's modules");
        next.remove(chain);
        change(socket, next);
      }
    }
  }

  private void change(NetlinkSocket socket, Map<Chain, Duty> wanted) {
    commit(socket, changes(new Transaction(), held, wanted));
    held.clear();
    held.putAll(wanted);
  }

  private void rebuild(NetlinkSocket socket, Map<Chain, Duty> wanted) {
    try {
      commit(socket, changes(new Transaction().removeTable().addTable(owned), Map.of(), wanted));
    } catch (ErrnoException error) {
      if (!owned || !wanted.isEmpty()) {
        throw error;
      }
      commit(socket, new Transaction().removeTable().addTable(false));
      owned = false;
    }
    if (!owned && events == null) {
      events = NetlinkSocket.open(NetlinkSocket.NETFILTER);
      events.ignore(socket, NFT_EVENT_NEWGEN);
      events.subscribe(NFNLGRP_NFTABLES);
    }
    held.clear();
    held.putAll(wanted);
    trusted = true;
  }

  private static Transaction changes(Transaction out, Map<Chain, Duty> from, Map<Chain, Duty> to) {
    for (Chain chain : Chain.values()) {
      Duty before = from.get(chain);
      Duty after = to.get(chain);
      if (Objects.equals(before, after)) {
        continue;
      }
      if (before == null) {
        out.addChain(chain);
      } else {
        out.flushChain(chain);
      }
      if (before instanceof Duty.Meter meter) {
        List<Integer> gone = new ArrayList<>(meter.flows().keySet());
        gone.removeAll(after instanceof Duty.Meter next ? next.flows().keySet() : Set.of());
        gone.forEach(number -> out.removeCounter(Duty.Meter.COUNTER_PREFIX + number));
      }
      if (after == null) {
        out.removeChain(chain);
      } else {
        after.write(out, chain);
      }
    }
    return out;
  }

  private void commit(NetlinkSocket socket, Transaction transaction) {
    if (!transaction.isEmpty()) {
      socket.transact(transaction.requests());
      diagnostics.count(Counter.NFTABLES_COMMITS, 1);
    }
  }

  /** The router manages without counts by neighbour, so their lack is no cause for a warning. */
  private void lack(Chain chain, Duty duty, String cause) {
    if (chain != Chain.NEXTHOPS && chain != Chain.SENDERS) {
      String purpose = duty.purpose();
      String topic = duty instanceof Duty.Watch ? "use" : chain.label();
      diagnostics.warn("kernel-nftables-" + topic, "cannot " + purpose + ": " + cause);
    }
  }

  /** -1 if there is no table. */
  private static int tableFlags(NetlinkSocket socket) {
    try {
      return socket
          .request(
              Transaction.message(Transaction.NFT_MSG_GETTABLE, 0),
              table ->
                  table.attributes(Readings.NFGENMSG_BYTES).be32(Transaction.NFTA_TABLE_FLAGS, 0))
          .get(0);
    } catch (ErrnoException error) {
      if (error.errno() != ErrnoException.ENOENT) {
        throw error;
      }
      return -1;
    }
  }

  private void release() {
    if (open != null) {
      open.socket.close();
    }
    if (events != null) {
      events.close();
    }
    open = null;
    events = null;
  }
}
