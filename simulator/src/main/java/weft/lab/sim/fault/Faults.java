package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Scope;
import weft.core.spectrum.Reading;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.virtual.VirtualNode;
import weft.core.wire.AdvertPart;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;

/** Draws faults and brings them about. Most are mended after a while; some stay for good. */
final class Faults {
  private static final Duration LONGEST_FAULT = Duration.ofSeconds(50);

  /** What the least MTU that Weft supports leaves of a datagram. */
  private static final int SMALLEST_PAYLOAD = 548;

  private static final List<List<Integer>> KEY_SETS =
      List.of(List.of(1), List.of(1, 2), List.of(1, 2), List.of(2));

  private final Rig rig;
  private final World world;
  private final Dice dice;
  private final Story story;
  private final Loops loops;

  private final List<Runnable> kinds = new ArrayList<>();
  private final Map<Timer, Runnable> repairs = new LinkedHashMap<>();

  Faults(Rig rig, Dice dice, Story story, Bookings bookings, Loops loops) {
    this.loops = loops;

    this.rig = rig;
    this.world = rig.world;
    this.dice = dice;
    this.story = story;
    List<Runnable> all =
        new ArrayList<>(
            List.of(
                this::cut,
                this::flap,
                this::partition,
                this::carrier,
                this::device,
                this::restart,
                this::restart,
                this::primaryUser,
                this::region,
                this::busyChannel));
    if (!world.offers().isEmpty()) {
      all.add(this::announce);
    }
    if (world.sites().get(0).loopback && !world.optionalAddresses().isEmpty()) {
      all.add(this::readdress);
    }
    // Half of the seeds keep to plain failures, after which no loop may last.
    if (dice.oneIn(2)) {
      all.addAll(
          List.of(
              this::weather, this::storm, this::storm, this::broadcastsOnly, this::smallFrames));
      all.addAll(
          dice.oneIn(2)
              ? List.of()
              : List.of(
                  this::stall,
                  this::abandon,
                  this::abandon,
                  world.keyed() ? this::rekey : this::forge));
    }
    // A seed that leaves some kinds out meets the others more often, and together.
    all.stream().filter(kind -> !dice.oneIn(3)).forEach(kinds::add);
    kinds.add(dice.pick(all));
    if (world.variants().size() > 1) {
      kinds.addAll(Collections.nCopies(3, this::changeMode));
    }
    if (world.variants().stream().anyMatch(Variant::reserves)) {
      kinds.addAll(Collections.nCopies(4, bookings::change));
    }
  }

  void strike() {
    dice.pick(kinds).run();
  }

  /** Clears the weather, and makes the repairs that are still to come. */
  void end() {
    List.copyOf(repairs.keySet()).forEach(this::repair);
    world.wires().forEach(wire -> setWeather(wire, Wire.Weather.CLEAR));
    story.tell("the faults end");
  }

  private void mendLater(String text, Runnable repair) {
    Timer[] timer = new Timer[1];
    timer[0] = rig.mesh.scheduler().timer(() -> repair(timer[0]));
    timer[0].after(dice.span(LONGEST_FAULT).toNanos());
    repairs.put(
        timer[0],
        () -> {
          story.tell(text);
          repair.run();
        });
  }

  private void mostlyMend(String text, Runnable repair) {
    if (!dice.oneIn(6)) {
      mendLater(text, repair);
    }
  }

  private void repair(Timer timer) {
    timer.cancel();
    Objects.requireNonNull(repairs.remove(timer)).run();
  }

  private Wire.Weather drawWeather(double worstLoss) {
    return new Wire.Weather(
        dice.upTo(worstLoss),
        dice.upTo(worstLoss),
        dice.upTo(0.5),
        dice.span(Duration.ofMillis(500)));
  }

  private void setWeather(Wire wire, Wire.Weather weather) {
    loops.suffer(weather.equals(Wire.Weather.CLEAR) ? Loops.Cause.FAILURE : Loops.Cause.LOSS);
    wire.weather = weather;
    rig.apply(wire);
  }

  private void weather() {
    Wire wire = dice.pick(world.wires());
    setWeather(wire, drawWeather(0.95));
    story.tell(wire + " has " + wire.weather);
  }

  private void storm() {
    Wire.Weather weather = drawWeather(0.5);
    boolean real =
        world.wires().stream().anyMatch(wire -> !wire.published.equals(Wire.Weather.CLEAR));
    story.tell("all links have " + (real ? "their published loss" : weather));
    world.wires().forEach(wire -> setWeather(wire, real ? wire.published : weather));
    mendLater(
        "all links clear",
        () -> world.wires().forEach(wire -> setWeather(wire, Wire.Weather.CLEAR)));
  }

  private void setCut(Wire wire, boolean forth, boolean back) {
    wire.cutForth = forth;
    wire.cutBack = back;
    rig.apply(wire);
  }

  private void cut() {
    Wire wire = dice.pick(world.wires());
    int way = dice.between(0, 3);
    story.tell(wire + " is cut" + (way > 1 ? "" : " towards " + (way == 0 ? wire.b : wire.a)));
    setCut(wire, way != 1, way != 0);
    mostlyMend(wire + " is mended", () -> setCut(wire, false, false));
  }

  private void flap() {
    Wire wire = dice.pick(world.wires());
    Duration period = dice.span(Duration.ofSeconds(5)).plusMillis(50);
    story.tell(wire + " flaps every " + period.toMillis() + " ms");
    Timer[] timer = new Timer[1];
    timer[0] =
        rig.mesh
            .scheduler()
            .timer(
                () -> {
                  setCut(wire, !wire.cutForth, !wire.cutForth);
                  timer[0].after(period.toNanos());
                });
    timer[0].after(0);
    mendLater(
        wire + " stops flapping",
        () -> {
          timer[0].cancel();
          setCut(wire, false, false);
        });
  }

  private void broadcastsOnly() {
    impair("only broadcasts", (wire, on) -> wire.broadcastsOnly = on);
  }

  private void smallFrames() {
    int largest = dice.between(SMALLEST_PAYLOAD, 1400);
    impair(
        "only packets of up to " + largest + " bytes",
        (wire, on) -> wire.largestPacket = on ? largest : Integer.MAX_VALUE);
  }

  private void impair(String passed, BiConsumer<Wire, Boolean> set) {
    Wire wire = dice.pick(world.wires());
    story.tell(wire + " passes " + passed);
    loops.suffer(Loops.Cause.LOSS);
    set.accept(wire, true);
    rig.apply(wire);
    mendLater(
        wire + " passes more than " + passed,
        () -> {
          set.accept(wire, false);
          rig.apply(wire);
        });
  }

  /** A neighbour relays a goodbye that the node never said, under any version. */
  private void forge() {
    Site victim = dice.pick(world.sites());
    Wire wire = dice.pick(world.wires());
    long version =
        dice.pick(List.of(AdvertPart.MAX_VERSION, 1L << 31, (1L << 31) - 1, 1L << 17, 1L << 10));
    story.tell(wire.a + " hears a goodbye of " + victim + " with the forged version " + version);
    loops.suffer(Loops.Cause.STALL);
    Bytes body = new AdvertPart(dice.between(0, 999), version, 0, 1, Bytes.EMPTY).encode();
    Message message =
        new Message(
            Message.WEFT_ADVERT,
            20 * Nanos.MINUTE,
            victim.address,
            254,
            1,
            dice.between(0, 0xFFFF),
            body);
    Bytes packet = new Packet(dice.between(0, 0xFFFF), List.of(message)).encode();
    rig.device(wire.a)
        .deliver(wire.b.address, new Datagram(wire.a.name, Address.BROADCAST, Ports.OLSR, packet));
  }

  private void partition() {
    List<Site> side =
        dice.shuffled(world.sites()).subList(0, dice.between(1, world.sites().size() / 2));
    List<Wire> across =
        world.wires().stream()
            .filter(wire -> side.contains(wire.a.site) != side.contains(wire.b.site))
            .toList();
    story.tell(side + " are cut off");
    across.forEach(wire -> setCut(wire, true, true));
    mostlyMend(
        side + " are joined again", () -> across.forEach(wire -> setCut(wire, false, false)));
  }

  /** Switches something on at a random interface, and most often off again later. */
  private void toggle(String what, boolean mayStay, BiConsumer<Port, Boolean> set) {
    Port port = dice.pick(world.ports());
    story.tell(port + ": " + what + " begins");
    set.accept(port, true);
    if (!mayStay || !dice.oneIn(6)) {
      mendLater(port + ": " + what + " ends", () -> set.accept(port, false));
    }
  }

  private void carrier() {
    toggle(
        "loss of carrier",
        true,
        (port, on) -> {
          port.carrier = !on;
          rig.apply(port);
        });
  }

  private void device() {
    toggle(
        "absence of the device",
        false,
        (port, on) -> {
          port.present = !on;
          rig.apply(port);
        });
  }

  private void readdress() {
    Port port = dice.pick(world.optionalAddresses());
    port.ipv4 = !port.ipv4;
    story.tell(port + (port.ipv4 ? " gets its" : " loses its") + " IPv4 address");
    rig.apply(port);
  }

  private void primaryUser() {
    toggle(
        "a primary user",
        true,
        (port, on) -> {
          port.primary = on;
          rig.sense(port);
        });
  }

  private void region() {
    toggle(
        "a primary user's region",
        true,
        (port, on) -> {
          port.region = on;
          rig.sense(port);
        });
  }

  private void busyChannel() {
    double busy = dice.upTo(1);
    toggle(
        "a busy channel",
        false,
        (port, on) -> rig.report(port, new Reading.Busy(on ? busy : 0), on));
  }

  private void stall() {
    Site site = dice.pick(world.sites());
    story.tell(site + " stalls");
    loops.suffer(Loops.Cause.STALL);
    site.stalled = true;
    rig.node(site).pause();
    mendLater(site + " goes on", () -> resume(site));
  }

  private void resume(Site site) {
    site.stalled = false;
    rig.node(site).resume();
  }

  private void restart() {
    halt(dice.pick(List.of("stops", "loses power")));
  }

  /** The daemon goes, and its routes stay. */
  private void abandon() {
    loops.suffer(Loops.Cause.STALL);
    halt(dice.pick(List.of("is suspended", "is killed")));
  }

  private void halt(String how) {
    Site site = dice.pick(world.sites());
    if (!site.running || world.running().size() <= 2) {
      return;
    }
    VirtualNode node = rig.node(site);

    story.tell(site + " " + how);
    resume(site);
    switch (how) {
      case "stops" -> node.stop();
      case "is suspended" -> node.suspend(Duration.ofSeconds(dice.between(1, 20)));
      case "is killed" -> node.kill();
      default -> node.powerOff();
    }
    site.running = false;
    boolean forgets = dice.oneIn(3);
    if (forgets) {
      node.forget();
      site.bookings.clear();
    }
    mostlyMend(
        site + " starts" + (forgets ? " without its state" : ""),
        () -> {
          site.running = true;
          rig.start(site);
        });
  }

  private void announce() {
    Site site = dice.pick(world.sites());
    Scope scope =
        !site.prefixes.isEmpty() && dice.oneIn(2)
            ? site.prefixes.first()
            : dice.pick(world.offers());
    boolean added = !site.prefixes.remove(scope) && site.prefixes.add(scope);
    story.tell(site + (added ? " announces " : " withdraws ") + scope);
    rig.apply(site);
  }

  private void rekey() {
    Site site = dice.pick(world.sites());
    loops.suffer(Loops.Cause.LOSS);
    site.keys = dice.pick(KEY_SETS);
    story.tell(site + " has the keys " + site.keys);
    rig.apply(site);
  }

  private void changeMode() {
    Site site = dice.pick(world.sites());
    site.variant = dice.pick(world.variants());
    story.tell(site + " changes to " + site.variant.name());
    rig.apply(site);
  }
}
