package weft.status.metrics;

import weft.status.facts.Fields;
import weft.status.server.Answer;

/** Whether this node is part of a mesh, for checks that look only at a status code. */
public final class Health {
  private Health() {}

  public static Answer of(Fields status) {
    String state = status.text("state");
    if (state.equals("running") && status.whole("neighbors") == 0) {
      state = "isolated";
    }
    boolean healthy = state.equals("running");
    return Answer.json(
        healthy ? 200 : 503,
        Fields.object(
            "healthy", healthy,
            "state", state,
            "neighbors", status.whole("neighbors"),
            "routes", status.whole("routes"),
            "warnings", status.rows("warnings").size()));
  }
}
