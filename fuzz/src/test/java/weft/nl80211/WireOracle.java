package weft.nl80211;

import static weft.fuzz.Oracles.require;

import java.util.Arrays;
import java.util.List;
import weft.core.net.Address;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.GenericFamily;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** Reads what Wi-Fi drivers say. The seeds' numbers are those of nl80211.h and neighbour.h. */
public final class WireOracle {
  private static final byte[] MAC = {2, 0, 0, 0, 0, 1};

  private WireOracle() {}

  public static Object radios(NetlinkSocket socket) {
    return socket.dump(message(Wire.CMD_GET_INTERFACE), WireOracle::read);
  }

  public static Object neighbors(NetlinkSocket socket) {
    return NeighborTable.read(socket);
  }

  private static Object read(Message message) {
    Attributes fields = GenericFamily.attributes(message);
    Observation.Station station = Wire.station(fields);
    require(
        station.rate() == null || station.rate().bitsPerSecond() > 0,
        "a rate is positive",
        station);
    Observation event = Wire.event(GenericFamily.command(message), fields);
    return Arrays.asList(Wire.described(fields), Wire.survey(fields), station, event);
  }

  private static Request message(int command) {
    return new Request(30, 0).put8(command).put8(1).put16(0).u32(Wire.ATTR_IFINDEX, 9);
  }

  public static List<Request> someRadios() {
    Request survey = message(51);
    survey.nested(84, () -> survey.u32(1, 2412).u8(2, -95).bytes(4, new byte[8]));
    Request station = message(20).bytes(6, MAC);
    station.nested(21, () -> station.u32(27, 30_000).nested(8, () -> station.u32(5, 8667)));
    Request switched = message(88).u32(38, 5180).u32(159, 3).u32(160, 5210);
    return List.of(survey, station, switched, message(94).u32(38, 5260).u32(168, 0));
  }

  public static Request aNeighbor() {
    Request entry = new Request(28, 0).put32(2).put32(9).put32(2);
    return entry.address(1, Address.parse("10.77.0.2")).bytes(2, MAC);
  }
}
