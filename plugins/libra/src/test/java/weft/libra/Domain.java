package weft.libra;

import static org.assertj.core.api.Assertions.fail;

import com.typesafe.config.ConfigFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.mode.Forwarding;
import weft.core.mode.LocalRadio;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Settings;

/** LIBRA at every node of a sketch, and packets that follow each node's edits, rules and tables. */
final class Domain {
  private final Sketch sketch;
  private final Graph graph;
  private final LibraSettings settings;
  private final Map<Integer, ForwardingState> states = new HashMap<>();

  /** Where a packet went, and its DSCP at the end. */
  record Trip(List<Arc> arcs, int dscp) {}

  Domain(Sketch sketch, String config) {
    this.sketch = sketch;
    graph = sketch.graph();
    settings = settings(config);
  }

  static LibraSettings settings(String config) {
    Settings root =
        Settings.over(
            ConfigFactory.parseResources("reference.conf"),
            ConfigFactory.parseString("libra { " + config + " }"));
    return LibraSettings.read(root.section("libra"));
  }

  Graph graph() {
    return graph;
  }

  /** A node's mode, before it has seen the mesh. */
  Mode start(int node) {
    List<LocalRadio> radios = new ArrayList<>();
    Address own = Sketch.address(node);
    sketch
        .radios(node)
        .forEach((name, radio) -> radios.add(new LocalRadio(name, own, own, 1400, radio)));
    return new LibraMode(settings, () -> radios);
  }

  MeshView view(int node) {
    return new MeshView(graph, node, sketch.destinations());
  }

  Forwarding emptyForwarding() {
    return new Forwarding(
        arc ->
            new NextHop(
                sketch.interfaceName(arc.from(), arc.fromRadio()), Sketch.address(arc.to())));
  }

  ForwardingState state(int node) {
    return states.computeIfAbsent(
        node,
        absent -> {
          Mode mode = start(node);
          mode.meshChanged(view(node));
          Forwarding forwarding = emptyForwarding();
          mode.contribute(forwarding);
          return forwarding.build(Set.of());
        });
  }

  Report explain(int node, Address address, Request request) {
    Mode mode = start(node);
    mode.meshChanged(view(node));
    Report report = new Report();
    mode.explain(address, request, report);
    return report;
  }

  /** A table's entry as the paper writes it, such as "C, B, ch6". */
  String entry(String node, String table, String to) {
    int from = sketch.index(node);
    ForwardingState.Table found =
        state(from).tables().values().stream()
            .filter(candidate -> candidate.name().equals(table))
            .findFirst()
            .orElseThrow();
    NextHop hop = hop(found.routes().get(Scope.parse(Sketch.address(sketch.index(to)) + "/32")));
    return to + ", " + sketch.names().get(arc(from, hop).to()) + ", " + hop.interfaceName();
  }

  /** The way of a packet with DSCP 0 to a node or an address, such as "A ch1 B ch6 C". */
  String way(String from, String to) {
    Address address =
        sketch.names().contains(to) ? Sketch.address(sketch.index(to)) : Address.parse(to);
    return text(send(sketch.index(from), PacketEdit.LOCAL, address, 0).arcs());
  }

  String text(List<Arc> arcs) {
    StringBuilder text = new StringBuilder(graph.vertex(arcs.get(0).from()).name());
    for (Arc arc : arcs) {
      text.append(' ').append(sketch.interfaceName(arc.from(), arc.fromRadio()));
      text.append(' ').append(graph.vertex(arc.to()).name());
    }
    return text.toString();
  }

  /** Follows a packet to a node that announces its address, and fails if it does not get there. */
  Trip send(int source, String firstIngress, Address to, int sentDscp) {
    List<Integer> announcers = view(source).match(to).orElseThrow().destination().nodes();
    List<Arc> arcs = new ArrayList<>();
    int node = source;
    String ingress = firstIngress;
    int dscp = sentDscp;
    while (arcs.size() <= 2 * graph.size()) {
      ForwardingState state = state(node);
      Optional<PacketEdit> edit = edit(state, ingress, null, 0, dscp, to);
      int mark = edit.map(PacketEdit::setMark).orElse(0);
      dscp = edit.map(PacketEdit::setDscp).orElse(dscp);
      if (announcers.contains(node)) {
        return new Trip(arcs, dscp);
      }
      NextHop hop = lookUp(state, ingress, mark, to);
      dscp = edit(state, ingress, hop, mark, dscp, to).map(PacketEdit::setDscp).orElse(dscp);
      arcs.add(arc(node, hop));
      node = arcs.get(arcs.size() - 1).to();
      ingress = hop.interfaceName();
    }
    return fail("a loop: " + text(arcs));
  }

  private static Optional<PacketEdit> edit(
      ForwardingState state, String ingress, NextHop hop, int mark, int dscp, Address to) {
    return state.edits().stream()
        .filter(e -> (e.hook() == PacketEdit.Hook.ARRIVING) == (hop == null))
        .filter(e -> e.ingress() == null || e.ingress().equals(ingress))
        .filter(e -> e.nextHops() == null || e.nextHops().contains(hop))
        .filter(e -> e.mark() == null || e.mark() == mark)
        .filter(e -> e.dscp() == null || e.dscp() == dscp)
        .filter(
            e ->
                e.destinations() == null || e.destinations().stream().anyMatch(p -> p.contains(to)))
        .findFirst();
  }

  private NextHop lookUp(ForwardingState state, String ingress, int mark, Address to) {
    Scope longest = view(0).match(to).orElseThrow().scope();
    return hop(
        state.rules().stream()
            .filter(rule -> rule.flow().to().contains(to))
            .filter(rule -> rule.ingress() == null || rule.ingress().equals(ingress))
            .filter(rule -> rule.mark() == 0 || rule.mark() == mark)
            .sorted(Comparator.comparingInt(Rule::rank))
            .map(rule -> state.routes(rule.table()))
            .filter(routes -> routes.containsKey(longest))
            .findFirst()
            .orElse(state.routes(ForwardingState.BASE))
            .get(longest));
  }

  private static NextHop hop(Target target) {
    return ((Target.Via) target).hops().get(0);
  }

  private Arc arc(int from, NextHop hop) {
    Forwarding forwarding = emptyForwarding();
    return graph.from(from).stream()
        .filter(arc -> hop.equals(forwarding.nextHop(arc, hop.gateway().v6())))
        .findFirst()
        .orElseThrow();
  }
}
