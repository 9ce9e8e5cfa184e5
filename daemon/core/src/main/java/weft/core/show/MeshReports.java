package weft.core.show;

import java.util.Collections;
import java.util.List;
import weft.core.config.InterfaceSettings;
import weft.core.config.RouterSettings;
import weft.core.forwarding.ForwardingState;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.mode.MeshView;
import weft.core.net.LinkType;
import weft.core.node.Node;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.topology.Database;
import weft.core.topology.Views;
import weft.core.wire.Advert;

/** What is known of the mesh as a whole, and of this node's place in it. */
public final class MeshReports {
  private static final int MAX_MISMATCHES = 20;

  private MeshReports() {}

  public static Report status(
      Node node,
      Neighborhood neighborhood,
      Database database,
      Views views,
      ForwardingState state,
      long startedAt) {
    Report report = new Report();
    RouterSettings settings = node.settings();
    String keys = settings.auth().permissive() ? "permissive" : "required";
    report
        .facts()
        .put("routerId", node.identified() ? node.id() : null)
        .put("name", settings.name().isEmpty() ? null : settings.name())
        .put("mode", settings.modeName())
        .put("state", !node.identified() ? "waiting" : node.warmingUp() ? "warming-up" : "running")
        .seconds("uptime", node.now() - startedAt)
        .put("lqLayout", neighborhood.layout().olsrdName())
        .put("authentication", settings.auth().keys().isEmpty() ? "off" : keys)
        .detail("keyIds", settings.auth().keys().keySet())
        .put(
            "neighbors",
            neighborhood.links().stream().filter(Link::up).map(Link::neighbor).distinct().count())
        .put("nodes", views.mesh().graph().size())
        .put("domainNodes", views.mode().graph().size())
        .put("routes", state.routes(ForwardingState.BASE).size());
    addInterfaces(report.table("interfaces"), settings, neighborhood);
    addMismatches(
        report.table("mismatches"), database.advert(node.id()), database, views.mesh().graph());
    node.notices().listWarnings(report.table("warnings"));
    return report;
  }

  private static void addInterfaces(
      List<Row> rows, RouterSettings settings, Neighborhood neighborhood) {
    for (MeshInterface local : neighborhood.interfaces()) {
      rows.add(
          new Row()
              .put("interface", local.name())
              .put("state", !local.running() ? "no-carrier" : local.silenced() ? "silenced" : "up")
              .put("address", local.address())
              .put("type", local.type())
              .put("channel", local.channel())
              .put("mtu", local.device().mtu())
              .put("links", local.links().stream().filter(Link::up).count()));
    }
    for (InterfaceSettings entry : settings.interfaces()) {
      if (neighborhood.interfaces().stream().noneMatch(local -> entry.matches(local.name()))) {
        rows.add(new Row().put("interface", entry.pattern()).put("state", "waiting"));
      }
    }
  }

  /** The Weft nodes that run another mode, or this one with other parameters. */
  private static void addMismatches(List<Row> rows, Advert own, Database database, Graph mesh) {
    for (int index = 0; index < mesh.size() && rows.size() < MAX_MISMATCHES; index++) {
      Vertex vertex = mesh.vertex(index);
      Advert other = database.advert(vertex.id());
      if (!other.foreign() && !other.sameDomain(own)) {
        rows.add(
            new Row()
                .node("node", vertex.id(), vertex.name())
                .put("mode", other.mode())
                .put("differsIn", other.mode().equals(own.mode()) ? "parameters" : "mode"));
      }
    }
  }

  /** The reachable nodes that have a name. */
  public static Report names(Node node, Views views) {
    Report report = new Report();
    report.facts().detail("complete", node.identified() && !node.warmingUp());
    List<Row> rows = report.table("names");
    Graph graph = views.mesh().graph();
    for (int index = 0; index < graph.size(); index++) {
      Vertex vertex = graph.vertex(index);
      if (!vertex.name().isEmpty()) {
        rows.add(new Row().node("node", vertex.id(), vertex.name()));
      }
    }
    return report;
  }

  /** The reachable nodes, and each direction of each link between them, as advertised. */
  public static Report topology(Database database, Views views) {
    Report report = new Report();
    MeshView mesh = views.mesh();
    Graph graph = mesh.graph();
    for (int index = 0; index < graph.size(); index++) {
      Vertex vertex = graph.vertex(index);
      Advert advert = database.advert(vertex.id());
      report
          .addRow("nodes")
          .node("node", vertex.id(), vertex.name())
          .put("mode", advert.foreign() && index != mesh.self() ? "olsrd" : advert.mode())
          .detail("self", index == mesh.self())
          .detail("inDomain", views.mode().graph().indexOf(vertex.id()) >= 0)
          .put("aliases", advert.aliases())
          .put("prefixes", advert.prefixes());
    }
    report.table("links");
    graph
        .arcs()
        .forEach(
            arc ->
                mesh.describe(arc, report.addRow("links"))
                    .detail(
                        "type",
                        arc.wireless()
                            ? LinkType.WIRELESS
                            : Collections.max(
                                List.of(arc.fromRadio().type(), arc.toRadio().type())))
                    .detail("lq", arc.metrics().lq() / 255.0)
                    .detail("nlq", arc.metrics().nlq() / 255.0)
                    .detail("loadBps", arc.metrics().loadBps())
                    .put("cost", LinkReports.inEtx(arc.etxCost())));
    return report;
  }
}
