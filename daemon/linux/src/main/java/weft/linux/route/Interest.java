package weft.linux.route;

import java.util.Set;

/** The foreign routes that somebody other than the reconciler wants to know of. */
public interface Interest {
  /** The tables that hold them; with 0 among them, any table may. */
  Set<Integer> tables();

  boolean matches(ForeignRoute route);
}
