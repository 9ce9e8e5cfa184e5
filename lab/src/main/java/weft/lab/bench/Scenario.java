package weft.lab.bench;

import weft.lab.topology.Daemon;

/** One experiment, in a lab of its own for each contender. */
enum Scenario {
  GRID("4×4 grid"),
  RING("Ring of 12"),
  CARRIER("Wired 4×4 grid, carrier loss"),
  SOAK("Routes lost while all cores are busy"),
  CROWD("40 nodes on one lossy 2 Mbit/s channel"),
  CITY("A daemon on every node of a real topology"),
  FED("One daemon fed a large mesh"),
  FED_TENFOLD("One daemon fed ten times that mesh"),
  HTTP("Probes beside HTTP clients"),
  BGP("Beside 900,000 routes of another daemon"),
  BLOCK("802.11, block"),
  DETOUR("802.11, detour"),
  TWO_RADIOS("802.11, two radios"),
  THREE_HOPS("802.11, two radios over three hops"),
  EIGHT_FLOWS("802.11, eight flows over two radios"),
  STRANGERS("802.11, a channel that strangers fill"),
  PRIMARY_USER("802.11, a primary user comes and goes"),
  STREAM("802.11, a stream beside TCP"),
  STREAM_RESERVED("802.11, a reserved stream beside TCP"),
  RANDOM("802.11, random mesh"),
  CUT("802.11, cut"),
  CUT_FADING("802.11, cut under fading"),
  CAPACITY("802.11, rates of idle links"),
  CAPACITY_BUSY("802.11, rates beside saturated links");

  final String title;

  Scenario(String title) {
    this.title = title;
  }

  boolean onWifi() {
    return compareTo(BLOCK) >= 0;
  }

  /** Only those that read OLSR's topology messages can be fed, and only Weft is probed. */
  boolean admits(Contender contender) {
    boolean olsr =
        contender.daemon() == Daemon.OLSRD
            || (contender.daemon() == Daemon.WEFT && !contender.config().contains("racarp"));
    return switch (this) {
      case FED, FED_TENFOLD -> olsr;
      case HTTP, BGP -> olsr && contender.daemon() == Daemon.WEFT;
      case BLOCK, DETOUR, TWO_RADIOS, THREE_HOPS, EIGHT_FLOWS, STRANGERS, STREAM, RANDOM -> true;
      case STREAM_RESERVED -> contender.config().contains("slca");
      // Mode olsr measures no rates.
      case CAPACITY, CAPACITY_BUSY -> contender.config().contains("mode");
      default -> contender.daemon() != Daemon.NONE;
    };
  }

  void run(Method method, Result result) {
    switch (this) {
      case GRID -> new Healing(method, result).grid();
      case RING -> new Healing(method, result).ring();
      case CARRIER -> new Healing(method, result).carrier();
      case SOAK -> Strain.soak(method, result);
      case CROWD -> Strain.crowd(method, result);
      case CITY -> City.run(method, result);
      case FED -> Feeding.run(new FedMesh(method.fed(), 1), result);
      case FED_TENFOLD -> Feeding.run(new FedMesh(method.fed(), 10), result);
      case HTTP -> ProbeDelay.run(method, result);
      case BGP -> FullTable.run(method, result);
      case BLOCK -> new Goodput(Scene.block(), method, result).flows();
      case DETOUR -> new Goodput(Scene.detour(), method, result).flows();
      case TWO_RADIOS -> new Goodput(Scene.twoRadios(2), method, result).flows();
      case THREE_HOPS -> new Goodput(Scene.twoRadios(3), method, result).flows();
      case EIGHT_FLOWS -> new Goodput(Scene.eightFlows(), method, result).flows();
      case STRANGERS -> new Goodput(Scene.strangers(), method, result).flows();
      case PRIMARY_USER -> new Streaming(Scene.primaryUser(), method, result).underPrimaryUser();
      case STREAM -> new Streaming(Scene.line(), method, result).besideTcp(false);
      case STREAM_RESERVED -> new Streaming(Scene.line(), method, result).besideTcp(true);
      case RANDOM -> new Goodput(RandomScene.draw(method.seed()), method, result).flows();
      case CUT -> new Goodput(Scene.diamond(0), method, result).cut();
      case CUT_FADING -> new Goodput(Scene.diamond(1), method, result).cut();
      case CAPACITY -> Capacity.run(method, result, false);
      case CAPACITY_BUSY -> Capacity.run(method, result, true);
    }
  }
}
