package weft.lab.sim.fault;

import weft.core.net.Address;

/** The truth about one interface. */
final class Port {
  final Site site;
  final String name;
  final String settings;
  final Address address;
  boolean present = true;
  boolean carrier = true;
  boolean ipv4 = true;
  boolean primary;
  boolean region;

  /** Settings that have changed since the start. */
  String changed = "";

  Port(Site site, String name, String settings, Address address) {
    this.site = site;
    this.name = name;
    this.settings = settings;
    this.address = address;
  }

  boolean works() {
    return site.running && present && carrier && !primary && (ipv4 || !site.variant.onDemand());
  }

  @Override
  public String toString() {
    return site + ":" + name;
  }
}
