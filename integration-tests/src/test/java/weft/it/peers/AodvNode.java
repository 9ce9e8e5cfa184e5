package weft.it.peers;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;

/** ns-3's AODV on a lab node that has no daemon. It ends with the lab. */
final class AodvNode {
  private static @Nullable Path program;

  private final LabNode node;
  private final boolean hellos;
  private final Path flows;
  private final Path status;
  private volatile @Nullable Job job;

  AodvNode(LabNode node, boolean hellos) {
    this.node = node;
    this.hellos = hellos;
    this.flows = Disk.write(node.folder().resolve("flows"), "");
    this.status = node.folder().resolve("status");
  }

  /** Compiles it if need be; skips or fails the test without ns-3. */
  static synchronized Path program() {
    if (program == null) {
      program = Ns3Peer.program("aodv");
    }
    return program;
  }

  /**
   * Takes the address from the kernel of each node that has no daemon. The others get the /24 that
   * ns-3 uses, and fill in their UDP checksums, which a veth leaves out and ns-3 checks.
   */
  static void prepare(Lab lab) {
    for (LabNode node : lab.nodes()) {
      node.sh(
          "ip -4 address flush dev ch1"
              + (node.plan().daemon() == Daemon.NONE
                  ? ""
                  : "; ip address add " + node.address() + "/24 dev ch1; ethtool -K ch1 tx off"));
    }
  }

  AodvNode start() {
    Disk.write(status, "");
    Job started =
        node.spawn(
            List.of(
                program().toString(),
                "--ip=" + node.address(),
                "--flows=" + flows,
                "--status=" + status,
                "--hello=" + hellos));
    job = started;
    Wait.until("ns-3 on " + node + " to start", () -> !check().isEmpty());
    return this;
  }

  /** It has no goodbye, so any end is a power cut. */
  void kill() {
    Job running = Objects.requireNonNull(job);
    job = null;
    running.close();
    Disk.write(status, "");
  }

  /** Pings from now on, and again after each start. */
  void ping(Address to, Duration interval) {
    Disk.write(flows, Disk.read(flows) + to + " " + interval.toMillis() / 1000.0 + "\n");
  }

  /** How many pings an address has answered since the last start. */
  int replies(Address from) {
    return field("replies", from).map(Integer::parseInt).orElse(0);
  }

  void awaitReplies(Address from, int count) {
    int goal = replies(from) + count;
    Wait.until(count + " replies from " + from + " at " + node, () -> replies(from) >= goal);
  }

  Optional<Address> nextHop(Address to) {
    return field("route", to).map(Address::parse);
  }

  private Optional<String> field(String kind, Address address) {
    String start = kind + " " + address + " ";
    return check()
        .lines()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .findFirst();
  }

  private String check() {
    Job running = job;
    if (running != null && !running.running() && running.equals(job)) {
      throw new AssertionError("ns-3 on " + node + " has ended: " + running.output());
    }
    return Disk.read(status);
  }
}
