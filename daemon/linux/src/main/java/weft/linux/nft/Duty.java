package weft.linux.nft;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.core.forwarding.Flow;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.wire.Ports;
import weft.linux.nft.Statements.End;

/** The work of one chain, as a value: the chain is rewritten only when its duty changes. */
sealed interface Duty {
  /** OLSR, unicast probes and AODV. */
  List<Integer> OWN_PORTS = List.of(698, 6698, 654);

  /** What is lost without it, to complete the phrase "cannot ...". */
  String purpose();

  void write(Transaction out, Chain chain);

  /** Counts bytes by interface and next hop. Each family has its interfaces, which may be none. */
  record CountNextHops(Set<Integer> ipv4Indexes, Set<Integer> ipv6Indexes) implements Duty {
    private static final Prefix LINK_LOCAL = Prefix.parse("fe80::/10");
    private static final int MOST_NEXT_HOPS = 4096;
    private static final long IDLE_MILLIS = 60_000;

    static String set(boolean v6) {
      return v6 ? "nexthops6" : "nexthops4";
    }

    Set<Integer> indexes(boolean v6) {
      return v6 ? ipv6Indexes : ipv4Indexes;
    }

    List<Boolean> families() {
      return Stream.of(false, true).filter(v6 -> !indexes(v6).isEmpty()).toList();
    }

    @Override
    public String purpose() {
      return "count traffic by neighbour";
    }

    @Override
    public void write(Transaction out, Chain chain) {
      skipOwnDatagrams(out, chain);
      // Neighbour discovery is no data, and must not make an idle link look used.
      new Statements(out)
          .family(true)
          .address(End.DESTINATION, List.of(LINK_LOCAL))
          .accept()
          .appendTo(chain);
      for (boolean v6 : families()) {
        int type = (Transaction.TYPE_IFINDEX << 6) | Transaction.addressType(v6);
        out.addDynamicSet(set(v6), type, v6 ? 20 : 8, MOST_NEXT_HOPS, IDLE_MILLIS);
        new Statements(out)
            .family(v6)
            .egressAmong(indexes(v6))
            .countByNextHop(v6, set(v6))
            .appendTo(chain);
      }
    }
  }

  /**
   * Counts the data that each neighbour sends to this host, by its Ethernet address, and notes the
   * Ethernet addresses that hellos come from.
   */
  record CountSenders(Set<Integer> meshIndexes) implements Duty {
    static final String COUNTS = "senders";

    private static final int MOST_SENDERS = 4096;

    /** The counts are read many times a second, so they are kept few. */
    private static final long COUNT_MILLIS = 2000;

    private static final long NEIGHBOR_MILLIS = 60_000;

    static String neighbors(boolean v6) {
      return v6 ? "neighbors6" : "neighbors";
    }

    @Override
    public String purpose() {
      return "see which neighbours send data";
    }

    @Override
    public void write(Transaction out, Chain chain) {
      int sender = (Transaction.TYPE_IFINDEX << 6) | Transaction.TYPE_ETHERNET;
      out.addDynamicSet(COUNTS, sender, 12, MOST_SENDERS, COUNT_MILLIS);

      new Statements(out).ingressOutside(meshIndexes).accept().appendTo(chain);
      for (boolean v6 : List.of(false, true)) {
        int neighbor = (sender << 6) | Transaction.addressType(v6);
        out.addDynamicSet(neighbors(v6), neighbor, v6 ? 28 : 16, MOST_SENDERS, NEIGHBOR_MILLIS);
        new Statements(out)
            .family(v6)
            .protocol(Flow.UDP)
            .port(End.DESTINATION, v6 ? Ports.PROBE : Ports.OLSR)
            .noteNeighbor(v6, neighbors(v6))
            .appendTo(chain);
      }
      skipOwnPorts(out, chain);
      new Statements(out).countBySender(COUNTS).appendTo(chain);
    }
  }

  /** Counts the bytes of flows, each in a named counter. */
  record Meter(Map<Integer, Flow> flows, String captureDevice) implements Duty {
    static final String COUNTER_PREFIX = "meter";

    @Override
    public String purpose() {
      return "measure the traffic of flows";
    }

    @Override
    public void write(Transaction out, Chain chain) {
      skipWhatStays(out, chain, captureDevice);
      flows.forEach(
          (number, flow) -> {
            out.addCounter(COUNTER_PREFIX + number);
            new Statements(out)
                .family(flow.to().v6())
                .flow(flow)
                .count(COUNTER_PREFIX + number)
                .appendTo(chain);
          });
    }
  }

  /**
   * Notes the addresses of packets that enter or leave by the mesh. Captured ones do not count, so
   * that a scan cannot fill the set.
   */
  record Watch(List<Prefix> prefixes, Set<Integer> meshIndexes, String captureDevice)
      implements Duty {
    private static final int MOST_ADDRESSES = 16_384;
    private static final long RECENT_MILLIS = 1000;

    static String set(boolean v6) {
      return v6 ? "used6" : "used4";
    }

    @Override
    public String purpose() {
      return "see which routes are in use";
    }

    @Override
    public void write(Transaction out, Chain chain) {
      if (chain == Chain.USE_OUT) {
        skipWhatStays(out, chain, captureDevice);
        new Statements(out)
            .egressOutside(meshIndexes)
            .ingressOutside(meshIndexes)
            .accept()
            .appendTo(chain);
      } else {
        new Statements(out).ingressOutside(meshIndexes).accept().appendTo(chain);
        skipOwnPorts(out, chain);
      }
      for (boolean v6 : List.of(false, true)) {
        List<Prefix> watched = ofFamily(prefixes, v6);
        if (!watched.isEmpty()) {
          out.addDynamicSet(
              set(v6), Transaction.addressType(v6), v6 ? 16 : 4, MOST_ADDRESSES, RECENT_MILLIS);
          for (End end : End.values()) {
            new Statements(out)
                .family(v6)
                .address(end, watched)
                .note(end, v6, set(v6))
                .appendTo(chain);
          }
        }
      }
    }
  }

  /** Drops what would leave on these interfaces. */
  record Silence(Set<String> interfaces) implements Duty {
    @Override
    public String purpose() {
      return "hold back data on a silenced radio";
    }

    @Override
    public void write(Transaction out, Chain chain) {
      skipOwnDatagrams(out, chain);
      for (String name : new TreeSet<>(interfaces)) {
        new Statements(out).egress(name).drop().appendTo(chain);
      }
    }
  }

  /** Makes the first edit that matches. {@code mixed} is as in {@link Ruleset#mixedHops}. */
  record Edit(List<PacketEdit> edits, int markMask, Set<NextHop> mixed) implements Duty {
    @Override
    public String purpose() {
      return "mark packets";
    }

    @Override
    public void write(Transaction out, Chain chain) {
      if (chain != Chain.ARRIVING) {
        skipOwnDatagrams(out, chain);
      }
      for (PacketEdit edit : edits) {
        for (boolean v6 : List.of(false, true)) {
          Set<Prefix> destinations = edit.destinations();
          if ((destinations == null || !ofFamily(destinations, v6).isEmpty())
              && (edit.flow() == null || edit.flow().to().v6() == v6)) {
            starts(out, edit, v6).forEach(rule -> write(rule, edit, v6, chain));
          }
        }
      }
    }

    /**
     * One rule, or one for each interface on which the edit names next hops. An IPv4 packet does
     * not show an IPv6 next hop, so there the rule takes all but the other IPv4 next hops.
     */
    private List<Statements> starts(Transaction out, PacketEdit edit, boolean v6) {
      Set<NextHop> nextHops = edit.nextHops();
      if (nextHops == null) {
        return List.of(new Statements(out).family(v6));
      }
      Map<String, Set<Address>> gateways = new TreeMap<>();
      for (NextHop hop : nextHops) {
        if (hop.gateway().v6() == v6 || (!v6 && mixed.contains(hop))) {
          gateways.computeIfAbsent(hop.interfaceName(), name -> new TreeSet<>()).add(hop.gateway());
        }
      }
      List<Statements> rules = new ArrayList<>();
      gateways.forEach(
          (name, among) -> {
            boolean shown = v6 || among.stream().noneMatch(Address::v6);
            Statements rule = new Statements(out).family(v6).egress(name);
            rules.add(rule.nextHop(v6, shown ? among : otherIpv4Gateways(name, among), shown));
          });
      return rules;
    }

    private Set<Address> otherIpv4Gateways(String interfaceName, Set<Address> named) {
      return mixed.stream()
          .filter(hop -> hop.interfaceName().equals(interfaceName))
          .map(NextHop::gateway)
          .filter(gateway -> !gateway.v6() && !named.contains(gateway))
          .collect(Collectors.toSet());
    }

    private void write(Statements rule, PacketEdit edit, boolean v6, Chain chain) {
      Set<Prefix> destinations = edit.destinations();
      if (destinations != null) {
        rule.address(End.DESTINATION, ofFamily(destinations, v6));
      }
      if (PacketEdit.LOCAL.equals(edit.ingress())) {
        rule.local();
      } else if (edit.ingress() != null) {
        rule.ingress(edit.ingress());
      }
      if (edit.egress() != null) {
        rule.egress(edit.egress());
      }
      int shift = Integer.numberOfTrailingZeros(markMask);
      if (edit.mark() != null) {
        rule.mark(edit.mark() << shift, markMask);
      }
      if (edit.dscp() != null) {
        rule.dscp(v6, edit.dscp());
      }
      if (edit.flow() != null) {
        rule.flow(edit.flow());
      }
      if (edit.limit() != null) {
        rule.limit(edit.limit(), PacketEdit.LIMIT_BURST_BYTES);
      }
      if (edit.dscpBelow() != null) {
        rule.dscpBelow(v6, edit.dscpBelow());
      }
      if (edit.setDscp() != null) {
        rule.setDscp(v6, edit.setDscp());
      }
      if (edit.setMark() != null) {
        rule.setMark(edit.setMark() << shift, markMask);
      }
      rule.accept().appendTo(chain);
    }
  }

  private static void skipOwnPorts(Transaction out, Chain chain) {
    for (int port : OWN_PORTS) {
      new Statements(out).protocol(Flow.UDP).port(End.DESTINATION, port).accept().appendTo(chain);
    }
  }

  private static void skipOwnDatagrams(Transaction out, Chain chain) {
    for (int port : OWN_PORTS) {
      new Statements(out)
          .local()
          .protocol(Flow.UDP)
          .port(End.SOURCE, port)
          .accept()
          .appendTo(chain);
    }
  }

  /** Leaves only data that really leaves the host. */
  private static void skipWhatStays(Transaction out, Chain chain, String captureDevice) {
    skipOwnDatagrams(out, chain);
    new Statements(out).egress(PacketEdit.LOCAL).accept().appendTo(chain);
    new Statements(out).egress(captureDevice).accept().appendTo(chain);
  }

  private static List<Prefix> ofFamily(Collection<Prefix> prefixes, boolean v6) {
    return prefixes.stream().filter(prefix -> prefix.v6() == v6).toList();
  }
}
