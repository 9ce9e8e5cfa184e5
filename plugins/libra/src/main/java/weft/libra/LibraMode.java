package weft.libra;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Rule;
import weft.core.mode.Forwarding;
import weft.core.mode.LocalRadio;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.mode.ModePlugin;
import weft.core.net.Address;
import weft.core.report.Report;
import weft.core.report.Request;

/**
 * T+ is the base table, and a rule on the ingress interface leads to each T(c). The two-hop form
 * lies over these, with rules on marks: a packet without a mark is routed by the one-hop form.
 */
final class LibraMode implements Mode {
  private static final int MARK_RANK = 0;
  private static final int INGRESS_RANK = 1;

  private final Supplier<List<LocalRadio>> radios;
  private final TableNumbers numbers = new TableNumbers();
  private final LibraSettings settings;
  private @Nullable Plan plan;

  LibraMode(LibraSettings settings, Supplier<List<LocalRadio>> radios) {
    this.settings = settings;
    this.radios = radios;
  }

  @Override
  public void meshChanged(MeshView view) {
    plan = new Plan(view, settings);
  }

  @Override
  public void contribute(Forwarding forwarding) {
    Plan now = plan;
    if (now == null) {
      return;
    }
    Map<Integer, String> interfaces = interfaces(now);
    List<Slot> slots = new ArrayList<>(Slot.all(now.oneHop(), interfaces));
    install(forwarding, now, slots.remove(0), ForwardingState.BASE);
    if (settings.twoHop()) {
      slots.addAll(Slot.all(now.configured(), interfaces));
    }
    Map<Slot, Integer> marks = new LinkedHashMap<>();
    numbers
        .assign(slots)
        .forEach(
            (slot, number) -> {
              if (!slot.network().twoHop()) {
                install(forwarding, now, slot, number);
                select(forwarding, now, INGRESS_RANK, slot.ingress(), 0, number);
              } else if (number <= Stamping.MAX_MARK) {
                install(forwarding, now, slot, number);
                select(forwarding, now, MARK_RANK, null, number, number);
                marks.put(slot, number);
              }
            });
    if (settings.twoHop()) {
      new Stamping(now, settings.stamps(), forwarding).contribute(marks, interfaces);
    }
  }

  private static void install(Forwarding forwarding, Plan plan, Slot slot, int number) {
    forwarding.table(number, slot.name());
    plan.table(slot.network(), slot.state()).fill(forwarding, number);
  }

  private static void select(
      Forwarding forwarding, Plan plan, int rank, @Nullable String ingress, int mark, int table) {
    forwarding.rule(new Rule(rank, Flow.any(false), ingress, mark, table));
    if (plan.v6()) {
      forwarding.rule(new Rule(rank, Flow.any(true), ingress, mark, table));
    }
  }

  /** The names of this node's interfaces that are both running and advertised, by port. */
  private Map<Integer, String> interfaces(Plan now) {
    Map<Integer, String> names = new TreeMap<>();
    for (LocalRadio local : radios.get()) {
      int port = now.mic().ports().find(now.view().self(), local.radio().id());
      if (port >= 0) {
        names.put(port, local.interfaceName());
      }
    }
    return names;
  }

  @Override
  public void explain(Address address, Request request, Report report) {
    Plan now = plan;
    if (now != null) {
      Map<Integer, String> interfaces = interfaces(now);
      String ingress = request.optional("ingress", name -> name).orElse(null);
      // A plan fills its caches as it is searched, so another thread needs its own.
      report.later(
          same ->
              new Explanation(new Plan(now.view(), settings), address, same)
                  .write(interfaces, ingress));
    }
  }

  @Override
  public boolean reconfigure(ModePlugin.Setup setup) {
    return setup.equals(settings);
  }
}
