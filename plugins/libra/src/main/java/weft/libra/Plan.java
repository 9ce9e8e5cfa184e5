package weft.libra;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import weft.core.mode.MeshView;
import weft.core.net.Scope;

/** What follows from one view of the mesh. Each table is computed when it is first needed. */
final class Plan {
  private final MeshView view;
  private final Mic mic;
  private final List<VirtualNetwork> forms = new ArrayList<>();
  private final Map<Key, Table> tables = new HashMap<>();
  private final boolean v6;

  private record Key(boolean twoHop, int state) {}

  Plan(MeshView view, LibraSettings settings) {
    this.view = view;
    mic = new Mic(view.graph(), settings.weights());
    forms.add(new VirtualNetwork(mic, 0));
    if (settings.twoHop()) {
      forms.add(new VirtualNetwork(mic, settings.stamps().size() - 1));
    }
    v6 = view.destinations().stream().anyMatch(to -> to.scopes().stream().anyMatch(Scope::v6));
  }

  MeshView view() {
    return view;
  }

  Mic mic() {
    return mic;
  }

  VirtualNetwork oneHop() {
    return forms.get(0);
  }

  /** The network of the configured form. */
  VirtualNetwork configured() {
    return forms.get(forms.size() - 1);
  }

  /** Whether the domain has IPv6 prefixes. */
  boolean v6() {
    return v6;
  }

  /** How many stamps the domain's nodes can tell apart. */
  int stampsInUse() {
    return IntStream.range(0, mic.ports().count()).map(configured()::historyCount).max().orElse(0);
  }

  Table table(VirtualNetwork network, int state) {
    return tables.computeIfAbsent(
        new Key(network.twoHop(), state), absent -> new Table(view, network, state));
  }
}
