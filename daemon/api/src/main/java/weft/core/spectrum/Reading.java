package weft.core.spectrum;

import java.util.Map;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Rate;

/** One fact about a radio. */
public sealed interface Reading {
  /** The channel that it works on. */
  record Tuned(Channel channel) implements Reading {}

  /** The physical radio, such as "phy0", which several interfaces may share. */
  record Hardware(String name) implements Reading {}

  /** The share of time, 0 to 1, that the channel is in use, by this radio too. */
  record Busy(double fraction) implements Reading {}

  /** The noise floor. */
  record Noise(double dbm) implements Reading {}

  /** Whether a primary user lives on the channel here, transmitting or not. */
  record Region(boolean inside) implements Reading {}

  /** Whether a primary user is transmitting. One source that says so silences the radio. */
  record Primary(boolean active) implements Reading {}

  /** The rate at which the driver sends to each neighbour, by its address on the link. */
  record Stations(Map<Address, Rate> rates) implements Reading {}

  /** The driver has lost a neighbour. */
  record StationLost(Address neighbor) implements Reading {}
}
