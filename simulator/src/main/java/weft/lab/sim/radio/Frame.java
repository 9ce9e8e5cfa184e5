package weft.lab.sim.radio;

import java.util.function.Consumer;
import weft.core.net.Address;

/**
 * An IP packet on its way over one link.
 *
 * @param to a neighbour, or {@link Address#BROADCAST}
 * @param bytes of the IP packet
 * @param control whether it is a router's own
 * @param urgent whether it goes ahead of data
 * @param arrival is given each transceiver that receives it
 */
public record Frame(
    Address to, int bytes, boolean control, boolean urgent, Consumer<Transceiver> arrival) {
  boolean isFor(Transceiver radio) {
    return broadcast() || to.equals(radio.device.address());
  }

  boolean broadcast() {
    return to.equals(Address.BROADCAST);
  }
}
