package weft.lab.sim.fault;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import weft.core.config.Catalog;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.graph.Destination;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Settings;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;

/** Routing by ETX with one flaw, for the checks to find. */
record Flawed(Flaw flaw) implements ModePlugin, ModePlugin.Setup {
  static final String NAME = "flawed";

  private static final NextHop NOBODY = new NextHop("ch1", Address.parse("10.77.0.99"));
  private static final Flow UNRESERVED =
      new Flow(Prefix.all(false), Prefix.all(false), Flow.UDP, 0, 77);

  enum Flaw {
    NONE,
    REFUSES_PACKETS,
    TAKES_ANY_LINK,
    ROUTES_TO_NOWHERE,
    KEEPS_A_NEXT_HOP,
    KEEPS_A_TABLE,
    KEEPS_A_RULE,
    KEEPS_A_GROUP,
    KEEPS_A_METER,
    KEEPS_AN_EDIT,
    KEEPS_EVERY_VIEW,
    ADDS_TIMERS,
    FOLLOWS_LATE,
    CHATTERS,
    THROWS
  }

  Catalog catalog() {
    Catalog all = Catalog.load(Flawed.class.getClassLoader());
    Map<String, ModePlugin> modes = new TreeMap<>(all.modes());
    modes.put(NAME, this);
    return new Catalog(modes, all.defaults());
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Setup configure(Settings section) {
    return this;
  }

  @Override
  public Traits traits() {
    return Traits.domain(Set.of(), "");
  }

  @Override
  public Mode start(ModeHost host) {
    return new Running(flaw, host);
  }

  private static final class Running implements Mode {
    private final Flaw flaw;
    private final ModeHost host;
    private final List<MeshView> views = new ArrayList<>();
    private final Map<Scope, Long> seenAt = new HashMap<>();
    private final Timer republish;

    Running(Flaw flaw, ModeHost host) {
      this.flaw = flaw;
      this.host = host;
      this.republish = host.scheduler().timer(host::forwardingChanged);
    }

    @Override
    public void meshChanged(MeshView view) {
      if (flaw == Flaw.FOLLOWS_LATE && !views.isEmpty()) {
        views
            .get(0)
            .destinations()
            .forEach(to -> to.scopes().forEach(scope -> seenAt.put(scope, host.scheduler().now())));
        republish.after(5 * Nanos.SECOND);
      }
      if (flaw != Flaw.KEEPS_EVERY_VIEW) {
        views.clear();
      }
      views.add(0, view);
      if (flaw == Flaw.ADDS_TIMERS) {
        host.scheduler().timer(() -> {}).after(600 * Nanos.MINUTE);
      } else if (flaw == Flaw.CHATTERS) {
        IntStream.range(0, 30_000)
            .forEach(i -> host.inject(DataPacket.udp(host.self(), host.self(), 1, 1).toBytes()));
      } else if (flaw == Flaw.THROWS && view.graph().size() > 2) {
        throw new IllegalStateException("too many nodes");
      }
    }

    @Override
    public void contribute(Forwarding forwarding) {
      if (views.isEmpty()) {
        return;
      }
      MeshView view = views.get(0);
      seenAt.values().removeIf(at -> host.scheduler().now() - at >= 5 * Nanos.SECOND);
      for (Scope scope : seenAt.keySet()) {
        if (view.destinations().stream().noneMatch(to -> to.scopes().contains(scope))) {
          forwarding.route(0, scope, Target.Local.UNREACHABLE);
        }
      }
      for (Destination to : view.destinations()) {
        if (!view.isLocal(to) && flaw == Flaw.TAKES_ANY_LINK) {
          forwarding.route(0, to, view.graph().from(view.self()).get(0));
        } else if (!view.isLocal(to) && flaw == Flaw.REFUSES_PACKETS) {
          to.scopes().forEach(scope -> forwarding.route(0, scope, Target.Local.UNREACHABLE));
        }
      }
      addStray(forwarding);
    }

    private void addStray(Forwarding forwarding) {
      switch (flaw) {
        case ROUTES_TO_NOWHERE ->
            forwarding.route(0, Scope.parse("10.99.0.0/16"), Target.Local.UNREACHABLE);
        case KEEPS_A_NEXT_HOP ->
            forwarding.route(0, Scope.of(Prefix.host(host.self())), new Target.Via(NOBODY));
        case KEEPS_A_TABLE -> forwarding.table(5, "stray");
        case KEEPS_A_RULE -> forwarding.rule(new Rule(0, UNRESERVED, null, 0, 0));
        case KEEPS_A_GROUP ->
            List.of(5, 6)
                .forEach(
                    number ->
                        forwarding.group(number, new ForwardingState.Group(List.of(), false)));
        case KEEPS_A_METER -> forwarding.meter(5, UNRESERVED);
        case KEEPS_AN_EDIT ->
            forwarding.edit(
                new PacketEdit(
                    PacketEdit.Hook.ARRIVING, "wlan9", null, null, null, null, null, 0, null));
        default -> {}
      }
    }

    @Override
    public void explain(Address address, Request request, Report report) {}
  }
}
