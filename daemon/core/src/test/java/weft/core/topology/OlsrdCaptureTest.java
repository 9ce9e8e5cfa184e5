package weft.core.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.config.Catalog;
import weft.core.config.RouterSettings;
import weft.core.forwarding.ForwardingState;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.graph.ShortestPaths;
import weft.core.host.Host;
import weft.core.host.SavedState;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.net.Scope;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.node.NodeState;
import weft.core.report.Notice;
import weft.core.time.Nanos;
import weft.core.wire.Advert;
import weft.core.wire.Hello;
import weft.core.wire.Hna;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Names;
import weft.core.wire.Packet;
import weft.core.wire.Tc;

/** Recordings of five real olsrd nodes, against what one of them reported of itself. */
class OlsrdCaptureTest {
  private static final Address OBSERVER = Address.parse("10.77.0.2");

  private final Silent host = new Silent();
  private final RouterSettings settings = Catalog.load(getClass().getClassLoader()).read("");
  private final Node node =
      new Node(
          new NodeState(settings),
          new Memory(SavedState.NONE, host::save, new Random(1)),
          host,
          new Random(1));
  private final Database database = new Database(node, host, host);

  @ParameterizedTest
  @ValueSource(strings = {"etx_ff", "etx_ffeth"})
  void theTopologyAndRoutesAreThoseThatOlsrdReported(String layout) throws IOException {
    // The report was taken just before node 1 left.
    replay(
        layout,
        message ->
            message.type() == Message.LQ_TC
                && Tc.decode(message.body()).isGoodbye()
                && !database.advert(message.originator()).links().isEmpty());
    Graph all = new GraphBuilder().build(database, OBSERVER, database.advert(OBSERVER));
    MeshView view = Views.of(all, database, OBSERVER, false, settings.imports()).mesh();
    Graph graph = view.graph();
    Map<String, Double> edges = new TreeMap<>();
    graph
        .arcs()
        .forEach(
            arc ->
                edges.put(
                    graph.vertex(arc.to()).id() + " " + graph.vertex(arc.from()).id(),
                    arc.etxCost() / 1024.0));
    List<String[]> topology = table(layout, "Topology");
    assertThat(edges).hasSameSizeAs(topology);
    topology.forEach(
        row ->
            assertThat(edges.get(row[0] + " " + row[1]))
                .isCloseTo(Double.parseDouble(row[4]), within(0.001)));

    ShortestPaths paths = new ShortestPaths(graph, view.self(), Arc::etxCost);
    Map<String, Integer> announcers = new TreeMap<>();
    for (Destination destination : view.destinations()) {
      if (!view.isLocal(destination)) {
        destination
            .scopes()
            .forEach(scope -> announcers.put(scope.toString(), paths.nearest(destination)));
      }
    }
    List<String[]> routes = table(layout, "Routes");
    assertThat(announcers).hasSameSizeAs(routes);
    for (String[] row : routes) {
      int announcer = announcers.get(row[0]);
      assertThat(graph.vertex(paths.firstArc(announcer).to()).id()).hasToString(row[1]);
      assertThat(paths.path(announcer)).hasSize(Integer.parseInt(row[2]));
      assertThat(paths.cost(announcer) / 1024.0)
          .isCloseTo(Double.parseDouble(row[3]), within(0.001));
    }
    assertThat(database.advert(OBSERVER).layout().olsrdName()).isEqualTo(layout);
  }

  @ParameterizedTest
  @ValueSource(strings = {"etx_ff", "etx_ffeth"})
  void aGoodbyeErasesTheNodesLinksAndNetworks(String layout) throws IOException {
    replay(layout, message -> false);
    assertThat(database.advert(Address.parse("10.77.0.1")).links()).isEmpty();
    assertThat(database.advert(Address.parse("10.77.0.1")).prefixes()).isEmpty();
    assertThat(database.advert(Address.parse("10.77.0.4")).prefixes())
        .containsExactly(Scope.parse("0.0.0.0/0"));
    assertThat(database.advert(Address.parse("10.77.0.4")).name()).isNotEmpty();
  }

  private void replay(String layout, Predicate<Message> stopAt) throws IOException {
    ByteBuffer pcap =
        ByteBuffer.wrap(resource(layout + ".pcap")).order(ByteOrder.LITTLE_ENDIAN).position(24);
    while (pcap.hasRemaining()) {
      host.now = pcap.getInt() * Nanos.SECOND + pcap.getInt() * Nanos.MICROSECOND;
      byte[] frame = new byte[pcap.getInt()];
      pcap.position(pcap.position() + 4).get(frame);
      node.scheduler().fireDue();
      for (Message message :
          Packet.decode(Bytes.wrap(frame).slice(14 + 20 + 8, frame.length)).messages()) {
        if (stopAt.test(message)) {
          return;
        }
        take(message);
      }
    }
  }

  private void take(Message message) {
    switch (message.type()) {
      case Message.LQ_TC -> database.accept(message, Tc.decode(message.body()));
      case Message.MID -> database.accept(message, Mid.decode(message.body()));
      case Message.HNA -> database.accept(message, Hna.decode(message.body()));
      case Message.NAMES -> database.accept(message, Names.decode(message.body()));
      default -> assertThat(Hello.decode(message.body()).willingness()).isEqualTo(3);
    }
  }

  private List<String[]> table(String layout, String name) throws IOException {
    String all = new String(resource(layout + ".txtinfo"), StandardCharsets.UTF_8);
    return all.substring(all.indexOf("Table: " + name))
        .lines()
        .skip(2)
        .takeWhile(line -> !line.isEmpty())
        .map(line -> line.split("\t"))
        .toList();
  }

  private byte[] resource(String name) throws IOException {
    try (var in = getClass().getResourceAsStream("/olsrd/olsrd-" + name)) {
      return in.readAllBytes();
    }
  }

  /** A clock, and surroundings that a database alone never uses. */
  private static final class Silent implements Host, Database.Listener {
    long now;

    @Override
    public long nowNanos() {
      return now;
    }

    @Override
    public void listen(List<NetInterface> meshInterfaces, Set<Integer> ports) {}

    @Override
    public void send(Datagram datagram) {}

    @Override
    public void forward(ForwardingState state) {}

    @Override
    public void inject(Bytes ipPacket) {}

    @Override
    public void save(SavedState state) {}

    @Override
    public void notice(Notice notice) {}

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> done) {}

    @Override
    public void changed(NodeRecord record, Advert before) {}

    @Override
    public void digestChanged(Address id) {}
  }
}
