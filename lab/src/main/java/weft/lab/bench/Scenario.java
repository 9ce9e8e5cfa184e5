package weft.lab.bench;

import weft.lab.topology.Daemon;

/** One experiment, in a lab of its own for each contender. */
enum Scenario {
  GRID("4×4 grid"),
  RING("Ring of 12"),
  CARRIER("Wired 4×4 grid, carrier loss"),
  SOAK("Routes lost while all cores are busy"),
  CROWD("40 nodes on one lossy 2 Mbit/s channel"),
  FED("One daemon fed a large mesh"),
  FED_TENFOLD("One daemon fed ten times that mesh"),
  HTTP("Probes beside HTTP clients");

  final String title;

  Scenario(String title) {
    this.title = title;
  }

  /** Only those that read OLSR's topology messages can be fed, and only Weft is probed. */
  boolean admits(Contender contender) {
    boolean olsr =
        contender.daemon() == Daemon.OLSRD
            || (contender.daemon() == Daemon.WEFT && !contender.config().contains("racarp"));
    return switch (this) {
      case FED, FED_TENFOLD -> olsr;
      case HTTP -> olsr && contender.daemon() == Daemon.WEFT;
      default -> true;
    };
  }

  void run(Method method, Result result) {
    switch (this) {
      case GRID -> new Healing(method, result).grid();
      case RING -> new Healing(method, result).ring();
      case CARRIER -> new Healing(method, result).carrier();
      case SOAK -> Strain.soak(method, result);
      case CROWD -> Strain.crowd(method, result);
      case FED -> Feeding.run(new FedMesh(method.fed(), 1), result);
      case FED_TENFOLD -> Feeding.run(new FedMesh(method.fed(), 10), result);
      case HTTP -> ProbeDelay.run(method, result);
    }
  }
}
