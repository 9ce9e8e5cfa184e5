package weft.slca;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.mode.MeshView;
import weft.core.mode.ModeHost;
import weft.core.time.Timer;
import weft.slca.bulletin.Board;
import weft.slca.bulletin.Demand;
import weft.slca.plan.Plan;
import weft.slca.plan.Policy;

/** Keeps the plan up to date with the mesh, and with the lifetimes of its reservations. */
final class Planner {
  /** A computation that visits more arcs than this would hold up link sensing. */
  private static final long MAX_EFFORT_IN_PLACE = 200_000;

  private final ModeHost host;
  private final Policy policy;
  private final Consumer<Plan> listener;
  private final Board board;
  private final Timer expiry;
  private @Nullable MeshView view;
  private @Nullable Plan plan;
  private boolean computing;
  private boolean outdated;

  Planner(ModeHost host, Policy policy, Consumer<Plan> listener) {
    this.host = host;
    this.policy = policy;
    this.listener = listener;
    board =
        new Board(
            (node, malformed) -> {
              host.counters().count("reservations.malformed");
              host.notices()
                  .warn(
                      "bulletin-malformed",
                      "the SLCA data of "
                          + node
                          + " is ignored ("
                          + malformed.getMessage()
                          + "); check its version");
            });
    expiry = host.scheduler().timer(this::compute);
  }

  /** The newest view, which the plan may lag behind. */
  @Nullable MeshView view() {
    return view;
  }

  @Nullable Plan plan() {
    return plan;
  }

  void meshChanged(MeshView changed) {
    view = changed;
    compute();
  }

  private void compute() {
    MeshView mesh = Objects.requireNonNull(view);
    Demand demand = board.read(mesh.graph(), host.scheduler().now());
    expiry.at(demand.nextExpiry());
    outdated = computing;
    if (computing) {
      return;
    }
    if (Plan.effort(mesh, demand) <= MAX_EFFORT_IN_PLACE) {
      adopt(new Plan(mesh, demand, policy));
    } else {
      computing = true;
      host.offload(() -> new Plan(mesh, demand, policy), this::adopt);
    }
  }

  private void adopt(Plan computed) {
    computing = false;
    plan = computed;
    listener.accept(computed);
    if (outdated) {
      compute();
    }
  }
}
