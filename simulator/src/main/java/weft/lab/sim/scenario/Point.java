package weft.lab.sim.scenario;

/** A place, in metres from a corner of the field. */
public record Point(double x, double y) {
  public double distanceTo(Point other) {
    return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
  }

  /** Where one is after this many metres towards a goal, or the goal if that is nearer. */
  public Point towards(Point goal, double metres) {
    double share = metres / distanceTo(goal);
    return share < 1 ? new Point(x + (goal.x - x) * share, y + (goal.y - y) * share) : goal;
  }
}
