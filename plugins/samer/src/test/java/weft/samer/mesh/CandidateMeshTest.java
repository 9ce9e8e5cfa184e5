package weft.samer.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.mode.MeshView;
import weft.core.net.Bytes;
import weft.core.net.Scope;
import weft.samer.Networks;
import weft.samer.metric.Availability;

class CandidateMeshTest {
  private static final int S = 0;
  private static final int W = 1;
  private static final int Z = 2;
  private static final int X = 3;
  private static final int D = 4;
  private static final Availability FILLED = new Availability(5, 100, false);

  /** The report's figure 2. */
  private final Networks twoPaths =
      new Networks(5).link(S, W, 8).link(W, D, 10).link(S, Z, 6).link(Z, X, 6).link(X, D, 6);

  @Test
  void aLongerPathIsNoCandidateWithoutAClearGain() {
    assertThat(candidates(twoPaths, S)).containsExactly(W);
    assertThat(candidates(twoPaths, Z)).containsExactly(X);
  }

  @Test
  void aFilledPathStaysACandidateAndTheLongerOneJoinsIt() {
    twoPaths.advertise(S, W, FILLED).advertise(W, D, FILLED);

    assertThat(candidates(twoPaths, S)).containsExactly(W, Z);
    assertThat(candidates(twoPaths, W)).containsExactly(D);
  }

  @Test
  void aFlowThatFillsTheLongerPathTooDoesNotTurnTheOrderAround() {
    twoPaths.advertise(S, W, new Availability(20, 100, false)).advertise(X, D, FILLED);
    assertThat(candidates(twoPaths, Z)).containsExactly(S, X);

    twoPaths.advertise(S, Z, new Availability(5, 100, true));
    assertThat(candidates(twoPaths, S)).containsExactly(W, Z);
    assertThat(candidates(twoPaths, Z)).containsExactly(X);
  }

  @Test
  void aPathThatStrangersFillLeavesTheMesh() {
    twoPaths.advertise(S, W, new Availability(10, 10, false));

    assertThat(candidates(twoPaths, S)).containsExactly(Z);
  }

  @Test
  void theCostBoundDecidesHowNarrowACandidateMayBe() {
    Networks diamond = new Networks(5).link(S, W, 10).link(W, D, 10).link(S, Z, 4).link(Z, D, 10);

    assertThat(candidates(diamond, S, new Bounds(32, 2, 1.25, false, false))).containsExactly(W);
    assertThat(candidates(diamond, S, new Bounds(32, 2.5, 1.25, false, false)))
        .containsExactly(W, Z);
  }

  @Test
  void theHopBoundForbidsALongDetourButStrandsNobody() {
    Networks net = new Networks(5).link(S, D, 1).link(S, Z, 54).link(Z, X, 54).link(X, D, 54);
    net.link(W, S, 54);

    assertThat(candidates(net, S, new Bounds(3, 2, 1.25, false, false))).containsExactly(Z);
    assertThat(candidates(net, S, new Bounds(2, 2, 1.25, false, false))).containsExactly(D);
    assertThat(candidates(net, W, new Bounds(1, 2, 1.25, false, false))).containsExactly(S);
  }

  @Test
  void everyAnnouncerOfAPrefixIsACandidate() {
    Graph graph = twoPaths.graph();
    CandidateMesh mesh =
        new CandidateMesh(graph, new LinkTable(graph, false, false), S, Networks.DEFAULTS);

    assertThat(mesh.towards(List.of(W, Z))).extracting(Candidate::node).containsExactly(W, Z);
    assertThat(mesh.towards(List.of(S, D))).isEmpty();
  }

  @Test
  void ipv6AvoidsAFarLinkThatCannotCarryIt() {
    Networks net = new Networks(5).link(S, W, 54).v4Link(W, D, 54).link(S, Z, 6).link(Z, D, 6);
    List<Scope> both = List.of(Scope.parse("10.80.0.0/24"), Scope.parse("fd00:80::/64"));
    MeshView view = new MeshView(net.graph(), S, List.of(new Destination(List.of(D), both)));

    List<Plan.Route> routes = Plan.of(view, Networks.DEFAULTS, null).routes();

    assertThat(routes).flatExtracting(Plan.Route::scopes).isEqualTo(both);
    assertThat(routes.get(0).candidates()).extracting(Candidate::node).containsExactly(W);
    assertThat(routes.get(1).candidates()).extracting(Candidate::node).containsExactly(Z);
  }

  @Test
  void unreadableModeDataCountsAsIdle() {
    Graph sound = new Networks(2).link(0, 1, 6).graph();
    List<Arc> arcs = sound.arcs().toList();
    Vertex garbled = new Vertex(Networks.id(0), "", List.of(), Bytes.wrap(new byte[] {1, 9}));

    LinkTable links =
        new LinkTable(Graph.of(List.of(garbled, sound.vertex(1)), arcs), false, false);

    assertThat(links.malformed()).isEqualTo(1);
    assertThat(new WidestPaths(links, 0, 1, -1).psaBps(List.of(1))).isEqualTo(6_000_000);
  }

  @Test
  void aPlanIsComputedAgainOnlyIfItsInputsChanged() {
    Plan first = Plan.of(twoPaths.view(S), Networks.DEFAULTS, null);
    assertThat(Plan.of(twoPaths.view(S), Networks.DEFAULTS, first).routes())
        .isSameAs(first.routes());

    twoPaths.advertise(W, D, FILLED);
    assertThat(Plan.of(twoPaths.view(S), Networks.DEFAULTS, first).routes())
        .isNotEqualTo(first.routes());
  }

  private static List<Integer> candidates(Networks net, int node) {
    return candidates(net, node, Networks.DEFAULTS);
  }

  private static List<Integer> candidates(Networks net, int node, Bounds bounds) {
    Graph graph = net.graph();
    return new CandidateMesh(graph, new LinkTable(graph, false, false), node, bounds)
        .towards(List.of(D)).stream().map(Candidate::node).toList();
  }
}
