package weft.lab.topology;

import java.util.List;
import weft.core.net.Address;
import weft.core.net.Prefix;

/** A machine that runs no daemon, with a default route through the node that it hangs on. */
public record LanHost(String name, List<Seat> seats) {
  /** An address within a LAN, whose first address is the router's. */
  public record Seat(Address address, Prefix lan) {
    public Seat {
      if (address.equals(lan.network()) || address.equals(router(lan))) {
        throw new IllegalArgumentException(
            address + " is the LAN's or its router's address; take one after " + router(lan));
      }
    }

    /** Reads "10.80.1.2/24". */
    public static Seat parse(String text) {
      String[] parts = text.split("/", -1);
      if (parts.length != 2 || !parts[1].strip().matches("[1-9][0-9]{0,2}")) {
        throw new IllegalArgumentException(
            "\"" + text + "\" is not a host's address; write one like 10.80.1.2/24");
      }
      Address address = Address.parse(parts[0]);
      return new Seat(address, new Prefix(address, Integer.parseInt(parts[1].strip())));
    }

    public Address router() {
      return router(lan);
    }

    private static Address router(Prefix lan) {
      return new Address(lan.v6(), lan.network().high(), lan.network().low() + 1);
    }
  }

  public LanHost {
    Node.checkName(name);
    seats = List.copyOf(seats);
    if (seats.isEmpty()) {
      throw new IllegalArgumentException(
          "the host " + name + " has no address; write one like 10.80.1.2/24");
    }
  }
}
