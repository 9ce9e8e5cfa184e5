package weft.linux.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.linux.libc.ErrnoException;
import weft.linux.link.Losses;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;

/**
 * Makes the kernel's routes, rules and nexthop objects of one protocol number match a state.
 *
 * <p>It remembers what it wrote and sends only differences. Events keep that memory true. Where
 * they cannot (a link that went down, a lost event), the routes of its protocol are dumped again.
 * What is new goes in before what is old goes out: nexthops, routes, rules; then the reverse.
 */
public final class Reconciler {
  /** Sent for every bucket of a resilient group that moves, and of no interest. */
  public static final int RTM_NEWNEXTHOPBUCKET = 116;

  private final NetlinkSocket socket;
  private final int protocol;
  private final Diagnostics diagnostics;
  private final Nexthops nexthops;
  private final ForeignRoutes foreign;
  private Layout layout;
  private Tables held = new Tables();
  private @Nullable Map<PolicyRule, Integer> heldRules;
  private @Nullable String refusal;
  private boolean stale = true;
  private boolean damaged;

  public Reconciler(
      NetlinkSocket socket,
      int protocol,
      Layout layout,
      Interest interest,
      Diagnostics diagnostics) {
    this.socket = socket;
    this.protocol = protocol;
    this.layout = layout;
    this.diagnostics = diagnostics;
    this.nexthops = new Nexthops(socket, protocol, diagnostics, this::refused);
    this.foreign = new ForeignRoutes(socket, protocol, layout, interest, diagnostics);
  }

  public int protocol() {
    return protocol;
  }

  public void configure(Layout newLayout, Interest interest) {
    layout = newLayout;
    foreign.configure(newLayout, interest);
  }

  /** Takes note of any rtnetlink event that its own socket did not cause. */
  public void heard(Message event) {
    switch (event.type()) {
      case RouteMessages.RTM_NEWROUTE, RouteMessages.RTM_DELROUTE -> {
        RouteMessages.Found found = RouteMessages.read(event);
        if (found != null) {
          heard(found, event.type() == RouteMessages.RTM_NEWROUTE, event.replaces());
        }
      }
      case NexthopObject.RTM_NEWNEXTHOP, NexthopObject.RTM_DELNEXTHOP -> {
        boolean added = event.type() == NexthopObject.RTM_NEWNEXTHOP;
        NexthopObject.Found found = NexthopObject.read(event);
        stale |= !nexthops.heard(found, added);
        if (!added) {
          foreign.doubt(route -> route.entry().route().nexthopId() == found.id());
        }
      }
      case PolicyRule.RTM_NEWRULE, PolicyRule.RTM_DELRULE -> {
        heldRules = null;
        damaged = true;
      }
      default -> {}
    }
  }

  private void heard(RouteMessages.Found found, boolean added, boolean replaced) {
    Entry entry = found.entry();
    Route own = held.occupant(entry);
    if (found.protocol() != protocol) {
      foreign.heard(found, added, replaced);
      stale |= own != null;
    } else if (!added && entry.route().equals(own)) {
      held.remove(entry);
      damaged = true;
    } else {
      stale = true;
      if (replaced) {
        foreign.doubt(route -> route.entry().scope().equals(entry.scope()));
      }
    }
  }

  /** Has those routes read again that may have gone unannounced with a link or an address. */
  public void doubt(Losses losses) {
    if (!losses.links().isEmpty()) {
      stale = true;
      foreign.doubt(
          found -> {
            Route route = found.entry().route();
            return losses.links().contains(found.index())
                || route.hops().stream().anyMatch(hop -> losses.links().contains(hop.index()))
                || losses.addresses().contains(route.source())
                || (route.nexthopId() != 0 && found.index() == 0);
          });
    }
  }

  /** Has the routes of its own protocol read again. */
  public void reread() {
    stale = true;
  }

  /** Anything may have changed. */
  public void distrust() {
    stale = true;
    heldRules = null;
    foreign.distrust();
  }

  /** Whether something happened that calls for {@link #read} and {@link #write}. */
  public boolean disturbed() {
    return stale || damaged || foreign.disturbed();
  }

  public boolean holdsRoutes() {
    return !held.isEmpty();
  }

  /** Those that matter here or fit the interest: the same list until one of them changes. */
  public List<ForeignRoute> foreignRoutes() {
    return foreign.all();
  }

  /** Reads from the kernel what is in doubt, and what is needed to write a state. */
  public void read(ForwardingState next) {
    boolean crowded = foreign.crowded();
    foreign.watch(next);
    foreign.read();
    if (foreign.crowded() != crowded) {
      // Becoming crowded ends every watch.
      foreign.watch(next);
      foreign.read();
    }
    if (stale) {
      nexthops.read();
      List<Entry> doubtful = readRoutes();
      if (!doubtful.isEmpty()) {
        remove(doubtful);
        held = new Tables();
        foreign.startOver();
        foreign.watch(next);
        foreign.read();
        readRoutes();
      }
    }
    stale = false;
    damaged = false;
  }

  /** Writes the differences; returns the first thing that the kernel refused, as a line of text. */
  public Optional<String> write(ForwardingState state, Devices devices) {
    refusal = null;
    Map<Integer, Integer> groupIds =
        nexthops.write(layout.nexthopObjects() ? state : ForwardingState.EMPTY, devices);
    Tables wanted = RoutePlan.of(layout, state, devices, foreign.all(), groupIds);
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
    Map<PolicyRule, Integer> rules = RulePlan.wanted(layout, protocol, state);
    writeRules(foreign.crowded() ? RulePlan.defaultsLast(rules) : rules);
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
    List<Entry> doubtful = new ArrayList<>();
    Map<Route, Route> shared = new HashMap<>();
    for (boolean v6 : new boolean[] {false, true}) {
      for (RouteMessages.Found found :
          RouteMessages.dump(socket, v6, RouteMessages.ANY, protocol, any -> true)) {
        Entry entry = found.entry();
        Route route = shared.computeIfAbsent(entry.route(), same -> same);
        if (own.occupant(entry) != null || joinedWith(entry) != null) {
          doubtful.add(entry);
        } else {
          own.add(new Entry(entry.table(), entry.scope(), route));
        }
      }
    }
    for (RouteMessages.Found other : foreign.found()) {
      Route known = joinedWith(other.entry());
      if (known != null) {
        doubtful.add(new Entry(other.entry().table(), other.entry().scope(), known));
      }
    }
    held = own;
    diagnostics.count(Counter.DUMPS, 1);
    return doubtful;
  }

  /** The IPv6 route that Weft wrote in an entry's place, if the entry has more hops than that. */
  private @Nullable Route joinedWith(Entry found) {
    Route written = found.scope().v6() ? held.occupant(found) : null;
    return written != null
            && !written.hops().isEmpty()
            && found.route().hops().size() > written.hops().size()
        ? written
        : null;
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
