package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;

/** The host names in a message of olsrd's nameservice plugin; its other entries are skipped. */
public record Names(List<HostName> hosts) {
  /** The plugin's limit on a name. */
  public static final int MAX_BYTES = 127;

  private static final int VERSION = 1;
  private static final int HOST = 0;

  /** A name as it came from the network: any text at all. */
  public record HostName(Address address, String name) {}

  public static Names decode(Bytes body) {
    WireReader in = new WireReader(body);
    List<HostName> hosts = new ArrayList<>();
    for (int left = in.u16() == VERSION ? in.u16() : 0; left > 0; left--) {
      int type = in.u16();
      int length = in.u16();
      Address address = new WireReader(in.bytes(16)).address();
      String name = in.text(length);
      in.bytes(-length & 3);
      if (type == HOST && length <= MAX_BYTES) {
        hosts.add(new HostName(address, name));
      }
    }
    return new Names(hosts);
  }

  public Bytes encode() {
    WireWriter out = new WireWriter().u16(VERSION).u16(hosts.size());
    for (HostName host : hosts) {
      Bytes name = new WireWriter().text(host.name()).toBytes();
      out.u16(HOST).u16(name.length()).address(host.address()).zeros(12).bytes(name).align();
    }
    return out.toBytes();
  }
}
