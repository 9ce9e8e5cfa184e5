package weft.fuzz;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import weft.core.net.Address;
import weft.linux.link.Interfaces;
import weft.linux.netlink.FakeKernel;
import weft.linux.netlink.GenericFamily;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;
import weft.linux.nft.ReadingsOracle;
import weft.linux.route.RouteOracle;
import weft.nl80211.WireOracle;

/** Everything that Weft reads from netlink, from the datagram up. No kernel takes part. */
final class NetlinkTarget implements Target {
  private static final FakeKernel KERNEL = new FakeKernel();

  /** {@code answers} holds a sound answer to each request that {@code read} makes. */
  private record Reader(Function<NetlinkSocket, Object> read, List<List<Request>> answers) {
    static Reader of(Function<NetlinkSocket, Object> read, List<Request> answer) {
      return new Reader(read, List.of(answer));
    }
  }

  private static final List<Reader> READERS =
      List.of(
          Reader.of(socket -> RouteOracle.routes(socket, false), RouteOracle.someRoutes(false)),
          Reader.of(socket -> RouteOracle.routes(socket, true), RouteOracle.someRoutes(true)),
          Reader.of(RouteOracle::rules, RouteOracle.someRules()),
          Reader.of(RouteOracle::nexthops, RouteOracle.someNexthops()),
          new Reader(NetlinkTarget::interfaces, someInterfaces()),
          Reader.of(ReadingsOracle::nextHops, List.of(ReadingsOracle.aNextHop())),
          Reader.of(ReadingsOracle::meters, List.of(ReadingsOracle.aMeter())),
          Reader.of(ReadingsOracle::used, List.of(ReadingsOracle.aUse())),
          Reader.of(WireOracle::radios, WireOracle.someRadios()),
          Reader.of(WireOracle::neighbors, List.of(WireOracle.aNeighbor())),
          Reader.of(socket -> GenericFamily.find(socket, "nl80211"), List.of(aFamily())),
          Reader.of(NetlinkTarget::refusals, List.of(aRefusal())));

  @Override
  public int maxLength() {
    return FakeKernel.MAX_BYTES;
  }

  @Override
  public void run(byte[] input) {
    Reader reader = READERS.get(Inputs.choice(input) % READERS.size());
    KERNEL.answer(Inputs.split(Inputs.rest(input)), reader.read());
  }

  private static Object interfaces(NetlinkSocket socket) {
    try (Interfaces interfaces = new Interfaces(socket, changed -> {})) {
      interfaces.refresh();
      Object totals = interfaces.totals(Set.of("mesh0", "br0"));
      socket.drain(interfaces::heard);
      return List.of(interfaces.all(), totals, interfaces.stale());
    }
  }

  private static Object refusals(NetlinkSocket socket) {
    List<String> refused = new ArrayList<>();
    socket.batch(
        List.of(16, 17),
        type -> new Request(type, 0),
        (type, refusal) -> refused.add(type + " " + refusal.getMessage()));
    return refused;
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (Reader reader : READERS) {
      List<byte[]> datagrams = new ArrayList<>();
      for (List<Request> answer : reader.answers()) {
        ByteArrayOutputStream datagram = new ByteArrayOutputStream();
        answer.forEach(message -> datagram.writeBytes(FakeKernel.bytes(message, datagrams.size())));
        datagram.writeBytes(FakeKernel.bytes(new Request(3, 0).put32(0), datagrams.size()));
        datagrams.add(datagram.toByteArray());
      }
      seeds.add(Inputs.of(READERS.indexOf(reader), Inputs.join(datagrams)));
    }
    return seeds;
  }

  /** Links, addresses, counts and an event, with the numbers of rtnetlink.h and if_link.h. */
  private static List<List<Request>> someInterfaces() {
    Request port = link(3, "mesh0", "vlan").u32(5, 2).u32(10, 4);
    Request v4 = new Request(20, 0).put8(2).put8(32).put16(0).put32(3);
    v4.address(2, Address.parse("10.77.0.1")).address(4, Address.parse("10.77.0.255"));
    Request v6 = new Request(20, 0).put8(10).put8(64).put8(0).put8(253).put32(3);
    Request counts = new Request(92, 0).put32(0).put32(3).put32(1).bytes(1, new byte[32]);
    return List.of(
        List.of(link(2, "wg0", "tun"), port, link(4, "br0", "bridge")),
        List.of(v4, v6.address(1, Address.parse("fe80::1"))),
        List.of(counts),
        List.of(port));
  }

  private static Request link(int index, String name, String kind) {
    Request link = new Request(16, 0).put16(0).put16(1).put32(index).put32(0x10041).put32(0);
    return link.string(3, name).u32(4, 1500).nested(18, () -> link.string(1, kind));
  }

  private static Request aFamily() {
    Request family = new Request(16, 0).put32(1).u16(1, 30);
    return family.nested(7, () -> family.nested(1, () -> family.string(1, "mlme").u32(2, 5)));
  }

  private static Request aRefusal() {
    return new Request(2, 0x100).put32(-22).put(new byte[16]).string(1, "Nexthop has no device");
  }
}
