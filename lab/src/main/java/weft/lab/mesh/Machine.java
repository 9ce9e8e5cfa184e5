package weft.lab.mesh;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import weft.app.control.Json;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.lab.system.DeviceBytes;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Namespace;
import weft.lab.system.Output;
import weft.lab.system.Wait;
import weft.lab.traffic.Capture;
import weft.lab.traffic.EchoSocket;
import weft.lab.traffic.Load;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Transfer;
import weft.lab.traffic.UdpStream;

/**
 * A node or a host in a running lab. A {@code target} is the name of another, or an address. What
 * is started here ends with the lab at the latest.
 */
public sealed class Machine permits LabNode {
  private static final long REPLY_NANOS = 300_000_000;

  /**
   * The kernel's answer to {@code ip route get}.
   *
   * @param via the next machine's name, or its address if the lab has none such
   */
  public record Hop(String via, String device, String table) {}

  final Lab lab;
  private final String name;
  private final Address address;
  private final AtomicInteger files = new AtomicInteger();

  Machine(Lab lab, String name, Address address) {
    this.lab = lab;
    this.name = name;
    this.address = address;
  }

  public String name() {
    return name;
  }

  public Address address() {
    return address;
  }

  public Namespace namespace() {
    return lab.site().namespace(name);
  }

  /** Its own folder, which goes with the lab. */
  public Path folder() {
    return lab.site().folder(name);
  }

  /** Runs a program to its end. {@code weft} talks to this node's daemon. */
  public Output run(String... command) {
    return Job.run(namespace().command(List.of(command)), Launcher.environment(lab.site(), name));
  }

  /** Runs a shell command line that must succeed, and gives its output. */
  public String sh(String commandLine) {
    return run("sh", "-ec", commandLine).checked();
  }

  /** Starts a program in the background. */
  public Job spawn(List<String> command) {
    return spawn(command, newFile(".out"), newFile(".err"));
  }

  /** In a session of its own, which the scheduler gives its own share, as it would a service. */
  Job spawn(List<String> command, Path stdout, Path stderr) {
    List<String> detached = Stream.concat(Stream.of("setsid"), command.stream()).toList();
    return lab.whileUp(
        () ->
            new Job(
                namespace().command(detached),
                Launcher.environment(lab.site(), name),
                stdout,
                stderr));
  }

  private Path newFile(String ending) {
    return lab.whileUp(() -> Disk.write(folder().resolve(files.incrementAndGet() + ending), ""));
  }

  /** The answer of {@code ip -json}, given the words after that, such as "route show table all". */
  public Json ip(String words) {
    String answer = run(("ip -json " + words).split(" +", -1)).checked();
    return Json.parse(answer.isBlank() ? "[]" : answer);
  }

  /**
   * Where the kernel would send a packet; empty if nowhere.
   *
   * @param selectors more words for {@code ip route get}, such as "from 10.77.0.1 iif ch1"
   */
  public Optional<Hop> route(String target, String... selectors) {
    Address to = lab.address(target);
    List<String> command = new ArrayList<>(List.of("ip", "-json", "route", "get", to.toString()));
    command.addAll(List.of(String.join(" ", selectors).split(" ", -1)));
    command.removeIf(String::isEmpty);
    Output answer = run(command.toArray(String[]::new));
    if (answer.stderr().startsWith("RTNETLINK answers")) {
      return Optional.empty();
    }
    Json route = Json.parse(answer.checked()).list().get(0);
    String via = route.get("gateway").textOr(route.get("via").get("host").textOr(to.toString()));
    return Optional.of(
        new Hop(
            lab.nameOf(Address.parse(via)),
            route.get("dev").text(),
            route.get("table").textOr("main")));
  }

  /** The name of the next machine on the way; "" if there is no route. */
  public String nextHop(String target, String... selectors) {
    return route(target, selectors).map(Hop::via).orElse("");
  }

  public Duration awaitNextHop(String target, String via) {
    return Wait.until(
        name + " to route to " + target + " through \"" + via + "\"",
        () -> nextHop(target).equals(via));
  }

  /** Whether one ping is answered within 0.3 s. */
  public boolean reaches(String target) {
    Address to = lab.address(target);
    try (EchoSocket socket = new EchoSocket(namespace(), to.v6())) {
      socket.send(to, 0);
      return socket.receive(REPLY_NANOS).isPresent();
    }
  }

  /** Returns how long it took until a ping was answered. */
  public Duration awaitReach(String target) {
    return Reachability.await(List.of(this), List.of(lab.address(target)), Wait.PATIENCE);
  }

  /** Starts to ping 100 times a second. */
  public PingStream ping(String target) {
    return ping(target, 100);
  }

  public PingStream ping(String target, int perSecond) {
    return lab.own(() -> new PingStream(namespace(), lab.address(target), perSecond));
  }

  /** Starts iperf3 towards a machine: {@code a.send("b", Load.tcp(3)).result().mbit()}. */
  public Transfer send(String machine, Load load) {
    Machine receiver = lab.machine(machine);
    return new Transfer(this::spawn, receiver::spawn, receiver.address(), load);
  }

  /** Starts a steady UDP stream towards a machine. */
  public UdpStream stream(String machine, Rate rate) {
    Machine receiver = lab.machine(machine);
    return lab.own(
        () -> new UdpStream(namespace(), address, receiver.namespace(), receiver.address(), rate));
  }

  /** Starts to record on a device, or on "any". */
  public Capture capture(String device, String filter) {
    return new Capture(this::spawn, device, filter, newFile(".pcap"));
  }

  /** How much a device has carried. */
  public DeviceBytes bytes(String device) {
    return DeviceBytes.read(namespace()).getOrDefault(device, new DeviceBytes(0, 0));
  }

  @Override
  public String toString() {
    return name;
  }
}
