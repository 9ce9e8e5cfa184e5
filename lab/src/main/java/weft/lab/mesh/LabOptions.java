package weft.lab.mesh;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * How a topology is run.
 *
 * @param name null for one that no other lab has
 * @param writesRates whether an interface's rate, where it has just one, is in its configuration
 * @param reportsAirtime whether Weft nodes are told their radios' busy time, ten times a second
 * @param reportsStations whether they are told, each second, the rates that 802.11 sends at
 * @param launcher the Weft that the nodes run; null for the one that this process belongs to
 * @param adopted for some nodes, a process whose network namespace is to be the node's
 */
public record LabOptions(
    @Nullable String name,
    boolean writesRates,
    boolean reportsAirtime,
    boolean reportsStations,
    @Nullable Path launcher,
    Map<String, Long> adopted) {

  public static final LabOptions DEFAULT = new LabOptions(null, true, false, false, null, Map.of());

  private static final AtomicInteger LABS = new AtomicInteger();

  /** Leaves the rates for the daemons to measure. */
  public LabOptions measureRates() {
    return new LabOptions(name, false, reportsAirtime, reportsStations, launcher, adopted);
  }

  public LabOptions reportAirtime() {
    return new LabOptions(name, writesRates, true, reportsStations, launcher, adopted);
  }

  /** Hands the daemons what a driver would: busy time and station rates. */
  public LabOptions driverReadings() {
    return new LabOptions(name, writesRates, true, true, launcher, adopted);
  }

  public LabOptions launcher(@Nullable Path program) {
    return new LabOptions(name, writesRates, reportsAirtime, reportsStations, program, adopted);
  }

  /**
   * Wires a node into a container that has no network of its own, given one of its processes. The
   * container's processes end with the lab.
   */
  public LabOptions adopt(String node, long pid) {
    Map<String, Long> more = new HashMap<>(adopted);
    more.put(node, pid);
    return new LabOptions(
        name, writesRates, reportsAirtime, reportsStations, launcher, Map.copyOf(more));
  }

  Site newSite() {
    return new Site(
        name != null ? name : "p" + ProcessHandle.current().pid() + "-" + LABS.incrementAndGet());
  }
}
