package weft.core.show;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.core.config.InterfaceSettings;
import weft.core.config.RouterSettings;
import weft.core.forwarding.ForwardingState;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.mode.MeshView;
import weft.core.net.DrawnId;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.node.Node;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.topology.Database;
import weft.core.topology.NodeNames;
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
        .detail("routerIdDrawn", DrawnId.is(node.id()))
        .detail("ownAddresses", List.of())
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
    if (!node.ownAddresses().isEmpty()) {
      report.facts().put("ownAddresses", node.ownAddresses());
    }
    addInterfaces(report.table("interfaces"), settings, neighborhood);
    Advert own = database.advert(node.id());
    Graph mesh = views.mesh().graph();
    Advert[] adverts = adverts(database, mesh);
    report.table("mismatches", () -> mismatches(own, mesh, adverts));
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
              .put(
                  "links",
                  neighborhood.links().stream()
                      .filter(link -> link.up() && link.local().equals(local))
                      .count()));
    }
    for (InterfaceSettings entry : settings.interfaces()) {
      if (neighborhood.interfaces().stream().noneMatch(local -> entry.matches(local.name()))) {
        rows.add(new Row().put("interface", entry.pattern()).put("state", "waiting"));
      }
    }
  }

  /** The Weft nodes that run another mode, or this one with other parameters. */
  private static Stream<Row> mismatches(Advert own, Graph mesh, Advert[] adverts) {
    return IntStream.range(0, mesh.size())
        .filter(index -> !adverts[index].foreign() && !adverts[index].sameDomain(own))
        .limit(MAX_MISMATCHES)
        .mapToObj(
            index ->
                new Row()
                    .node("node", mesh.vertex(index).id(), mesh.vertex(index).name())
                    .put("mode", adverts[index].mode())
                    .put(
                        "differsIn",
                        adverts[index].mode().equals(own.mode()) ? "parameters" : "mode"));
  }

  /** What each vertex says of itself: all that a report needs of the database, which changes. */
  private static Advert[] adverts(Database database, Graph graph) {
    Advert[] adverts = new Advert[graph.size()];
    Arrays.setAll(adverts, index -> database.advert(graph.vertex(index).id()));
    return adverts;
  }

  /** The reachable nodes that have a name. */
  public static Report names(Node node, Database database, Views views) {
    Report report = new Report();
    report.facts().detail("complete", node.identified() && !node.warmingUp());
    Graph graph = views.mesh().graph();
    Advert[] adverts = adverts(database, graph);
    List<Prefix> pools = node.settings().addressFrom();
    report.table(
        "names",
        () ->
            IntStream.range(0, graph.size())
                .filter(index -> !graph.vertex(index).name().isEmpty())
                .mapToObj(index -> name(graph.vertex(index), adverts[index], pools)));
    return report;
  }

  private static Row name(Vertex vertex, Advert advert, List<Prefix> pools) {
    return new Row()
        .node("node", vertex.id(), vertex.name())
        .put("addresses", NodeNames.addresses(vertex.id(), advert, pools));
  }

  /** The reachable nodes, and each direction of each link between them, as advertised. */
  public static Report topology(Database database, Views views) {
    Report report = new Report();
    MeshView mesh = views.mesh();
    Graph graph = mesh.graph();
    Advert[] adverts = adverts(database, graph);
    report.table(
        "nodes",
        () ->
            IntStream.range(0, graph.size()).mapToObj(index -> node(views, index, adverts[index])));
    report.table("links", () -> graph.arcs().map(arc -> link(mesh, arc)));
    return report;
  }

  private static Row node(Views views, int index, Advert advert) {
    Vertex vertex = views.mesh().graph().vertex(index);
    boolean self = index == views.mesh().self();
    return new Row()
        .node("node", vertex.id(), vertex.name())
        .put("mode", advert.foreign() && !self ? "olsrd" : advert.mode())
        .detail("self", self)
        .detail("inDomain", views.mode().graph().indexOf(vertex.id()) >= 0)
        .put("aliases", advert.aliases())
        .put("prefixes", advert.prefixes());
  }

  private static Row link(MeshView mesh, Arc arc) {
    return mesh.describe(arc, new Row())
        .detail(
            "type",
            arc.wireless()
                ? LinkType.WIRELESS
                : Collections.max(List.of(arc.fromRadio().type(), arc.toRadio().type())))
        .detail("lq", arc.metrics().lq() / 255.0)
        .detail("nlq", arc.metrics().nlq() / 255.0)
        .detail("loadBps", arc.metrics().loadBps())
        .put("cost", LinkReports.inEtx(arc.etxCost()));
  }
}
