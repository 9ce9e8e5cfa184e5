package weft.slca;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.mode.MeshView;
import weft.core.mode.ModeHost;
import weft.core.mode.Replanner;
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
  private final Replanner replanner;
  private @Nullable MeshView view;
  private @Nullable Plan plan;
  private Demand demand = Demand.NONE;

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
    expiry = host.scheduler().timer(this::readBoard);
    replanner = new Replanner(host, this::compute);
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
    readBoard();
  }

  /** A bulletin ages from when it is read, so that cannot wait for a computation to end. */
  private void readBoard() {
    demand = board.read(Objects.requireNonNull(view).graph(), host.scheduler().now());
    expiry.at(demand.nextExpiry());
    replanner.request();
  }

  private void compute() {
    MeshView mesh = Objects.requireNonNull(view);
    Demand asked = demand;
    if (Plan.effort(mesh, asked) <= MAX_EFFORT_IN_PLACE) {
      adopt(new Plan(mesh, asked, policy));
    } else {
      replanner.offload(() -> new Plan(mesh, asked, policy), this::adopt);
    }
  }

  private void adopt(Plan computed) {
    plan = computed;
    listener.accept(computed);
  }
}
