package weft.linux.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.linux.libc.ErrnoException;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;

/**
 * Makes the kernel's routes, rules and nexthop objects of one protocol number match a state.
 *
 * <p>It remembers what it wrote and sends only differences. Whatever casts doubt on that memory
 * (another's change, a link that went down, a lost event) leads to a dump before the next write.
 * What is new goes in before what is old goes out: nexthops, routes, rules; then the reverse.
 */
public final class Reconciler {
  /** Sent for every bucket of a resilient group that moves, and of no interest. */
  public static final int RTM_NEWNEXTHOPBUCKET = 116;

  private final NetlinkSocket socket;
  private final int protocol;
  private final Diagnostics diagnostics;
  private final Nexthops nexthops;
  private Tables held = new Tables();
  private List<ForeignRoute> foreign = List.of();
  private @Nullable Map<PolicyRule, Integer> heldRules;
  private @Nullable String refusal;
  private boolean stale = true;

  public Reconciler(NetlinkSocket socket, int protocol, Diagnostics diagnostics) {
    this.socket = socket;
    this.protocol = protocol;
    this.diagnostics = diagnostics;
    this.nexthops = new Nexthops(socket, protocol, diagnostics, this::refused);
  }

  public int protocol() {
    return protocol;
  }

  /** Takes note of any rtnetlink event that its own socket did not cause. */
  public void heard(Message event) {
    switch (event.type()) {
      case RouteMessages.RTM_NEWROUTE, RouteMessages.RTM_DELROUTE ->
          stale |= RouteMessages.relevant(event);
      case NexthopObject.RTM_NEWNEXTHOP, NexthopObject.RTM_DELNEXTHOP -> stale = true;
      case PolicyRule.RTM_NEWRULE, PolicyRule.RTM_DELRULE -> distrust();
      default -> {}
    }
  }

  public void distrust() {
    stale = true;
    heldRules = null;
  }

  /** Whether {@link #read} is due. */
  public boolean stale() {
    return stale;
  }

  public boolean holdsRoutes() {
    return !held.isEmpty();
  }

  public List<ForeignRoute> foreignRoutes() {
    return foreign;
  }

  /** Reads what the kernel holds. */
  public void read() {
    nexthops.read();
    List<Entry> doubtful = readRoutes();
    if (!doubtful.isEmpty()) {
      remove(doubtful);
      held = new Tables();
      readRoutes();
    }
    stale = false;
  }

  /** Writes the differences; returns the first thing that the kernel refused, as a line of text. */
  public Optional<String> write(Layout layout, ForwardingState state, Devices devices) {
    refusal = null;
    Map<Integer, Integer> groupIds =
        nexthops.write(layout.nexthopObjects() ? state.groups() : Map.of(), devices);
    Tables wanted = RoutePlan.of(layout, state, devices, foreign, groupIds);
    Tables.Difference difference = held.to(wanted);
    held = wanted;
    List<Tables.Write> failed = new ArrayList<>();
    socket.batch(
        difference.written(),
        write -> RouteMessages.write(write, protocol),
        (write, error) -> {
          failed.add(write);
          refused("install the route to " + write.entry().scope(), error);
        });
    for (Tables.Write write : failed) {
      Entry entry = write.entry();
      held.remove(entry);
      // The route that should have been replaced leads the wrong way, perhaps into a loop.
      Route outdated = write.replaced();
      if (outdated != null) {
        difference.removed().add(new Entry(entry.table(), entry.scope(), outdated));
      }
    }
    diagnostics.count(Counter.ROUTES_WRITTEN, difference.written().size() - failed.size());
    writeRules(RulePlan.wanted(layout, protocol, state));
    remove(difference.removed());
    nexthops.sweep();
    return Optional.ofNullable(refusal);
  }

  /** To be called well within a resilient group's idle time, again and again. */
  public void pinOwnFlows() {
    if (!stale) {
      nexthops.pinOwnFlows();
    }
  }

  /**
   * Returns routes of this protocol that cannot be replaced safely: a second one in the same place,
   * or an IPv6 route to which somebody appended a hop, which dumps show as one route of Weft's.
   */
  private List<Entry> readRoutes() {
    Tables own = new Tables();
    List<ForeignRoute> others = new ArrayList<>();
    List<Entry> doubtful = new ArrayList<>();
    Map<Route, Route> shared = new HashMap<>();
    for (boolean v6 : new boolean[] {false, true}) {
      for (RouteMessages.Found found :
          socket.dump(RouteMessages.dump(v6), message -> RouteMessages.read(message, v6))) {
        Entry entry = found.entry();
        Route route = shared.computeIfAbsent(entry.route(), same -> same);
        Route known = v6 ? held.occupant(entry) : null;
        if (found.protocol() != protocol) {
          boolean forwards = route.type() == Route.UNICAST;
          others.add(
              new ForeignRoute(
                  entry.table(),
                  entry.scope(),
                  found.protocol(),
                  route.metric(),
                  forwards,
                  found.index()));
          if (known != null && joined(route, known)) {
            doubtful.add(new Entry(entry.table(), entry.scope(), known));
          }
        } else if (own.occupant(entry) != null || (known != null && joined(route, known))) {
          doubtful.add(entry);
        } else {
          own.add(new Entry(entry.table(), entry.scope(), route));
        }
      }
    }
    held = own;
    foreign = List.copyOf(others);
    diagnostics.count(Counter.DUMPS, 1);
    return doubtful;
  }

  private static boolean joined(Route found, Route written) {
    return found.hops().size() > written.hops().size() && !written.hops().isEmpty();
  }

  private void remove(List<Entry> entries) {
    socket.batch(
        entries,
        entry -> RouteMessages.remove(entry, protocol),
        (entry, error) -> {
          if (error.errno() != ErrnoException.ESRCH) {
            refused("remove the route to " + entry.scope(), error);
          }
        });
    diagnostics.count(Counter.ROUTES_REMOVED, entries.size());
  }

  private void writeRules(Map<PolicyRule, Integer> wanted) {
    if (wanted.equals(heldRules)) {
      return;
    }
    List<PolicyRule> present;
    try {
      present = socket.dump(PolicyRule.dump(), PolicyRule::read);
    } catch (ErrnoException failure) {
      if (failure.errno() != ErrnoException.EOPNOTSUPP) {
        throw failure;
      }
      // A kernel without policy routing has no rules to sweep, and will refuse each new one.
      present = List.of();
    }
    RulePlan plan = RulePlan.between(present, wanted, protocol);
    heldRules = wanted;
    socket.batch(plan.added(), PolicyRule::add, (rule, error) -> ruleRefused("add", rule, error));
    socket.batch(
        plan.removed(), PolicyRule::remove, (rule, error) -> ruleRefused("remove", rule, error));
    diagnostics.count(Counter.RULES_WRITTEN, plan.added().size());
    diagnostics.count(Counter.RULES_REMOVED, plan.removed().size());
  }

  private void ruleRefused(String verb, PolicyRule rule, ErrnoException error) {
    heldRules = null;
    refused(verb + " the rule for table " + rule.table(), error);
  }

  private void refused(String action, ErrnoException error) {
    diagnostics.count(Counter.REFUSALS, 1);
    if (refusal == null) {
      refusal = "the kernel refused to " + action + ": " + error.reason();
    }
  }
}
