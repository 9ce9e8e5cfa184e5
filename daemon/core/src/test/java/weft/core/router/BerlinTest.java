package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Target;
import weft.core.net.Scope;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class BerlinTest {
  private static final long NONE = Long.MAX_VALUE / 2;

  private final VirtualMesh mesh = new VirtualMesh(1);
  private final Map<String, Integer> indexes = new HashMap<>();
  private final Map<List<Integer>, Integer> factors = new LinkedHashMap<>();

  /** Each link has its own interface, with its published ETX as a whole cost factor. */
  @Test
  void everyNodesPathCostsEqualThoseOfFloydAndWarshall() throws IOException {
    read();
    int size = indexes.size();
    assertThat(size).isEqualTo(761);
    List<VirtualNode> n = nodes(mesh, size, "");
    long[][] edge = new long[size][size];
    Arrays.stream(edge).forEach(row -> Arrays.fill(row, NONE));
    factors.forEach(
        (ends, factor) -> {
          int a = ends.get(0);
          int b = ends.get(1);
          mesh.link(
              n.get(a).radio("to" + b, "cost-factor = " + factor), n.get(b).radio("to" + a, ""));
          edge[a][b] = 1024L * factor;
          edge[b][a] = 1024L * factor;
        });
    long[][] least = floydWarshall(edge);
    mesh.start().run(seconds(6));

    int first = n.get(0).address().toInt();
    for (int from = 0; from < size; from++) {
      Map<Scope, Target> routes = n.get(from).forwarding().routes(0);
      assertThat(routes).hasSize(size - 1);
      for (Map.Entry<Scope, Target> route : routes.entrySet()) {
        int to = route.getKey().destination().network().toInt() - first;
        int via = ((Target.Via) route.getValue()).hops().get(0).gateway().toInt() - first;
        // If every first hop lies on a cheapest path, so does every whole path.
        assertThat(edge[from][via] + least[via][to]).isEqualTo(least[from][to]);
      }
    }
  }

  private void read() throws IOException {
    Path file =
        Path.of(
            System.getProperty("weft.checkout"), "../shared/data/topologies/freifunk-berlin.json");
    assumeTrue(Files.exists(file), "../shared/data is missing");
    for (Config link : ConfigFactory.parseString(Files.readString(file)).getConfigList("links")) {
      double share = quality(link, "source_tq") * quality(link, "target_tq");
      // These factors divide 255, so OLSR's quality bytes hold them exactly.
      int factor = share > 0.8 ? 1 : share > 0.3 ? 3 : 5;
      int a = indexes.computeIfAbsent(link.getString("source"), id -> indexes.size());
      int b = indexes.computeIfAbsent(link.getString("target"), id -> indexes.size());
      factors.put(List.of(Math.min(a, b), Math.max(a, b)), factor);
    }
  }

  private static double quality(Config link, String key) {
    return link.hasPath(key) ? link.getDouble(key) : 1;
  }

  private static long[][] floydWarshall(long[][] edge) {
    long[][] least = Arrays.stream(edge).map(long[]::clone).toArray(long[][]::new);
    for (int k = 0; k < least.length; k++) {
      least[k][k] = 0;
      for (long[] row : least) {
        for (int j = 0; j < row.length; j++) {
          row[j] = Math.min(row[j], row[k] + least[k][j]);
        }
      }
    }
    return least;
  }
}
