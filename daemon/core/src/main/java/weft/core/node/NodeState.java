package weft.core.node;

import java.util.List;
import weft.core.config.RouterSettings;
import weft.core.net.Address;

/** What changes about a {@link Node} as it runs. Only the parts that decide it hold this. */
public final class NodeState {
  final Overload overload = new Overload();
  RouterSettings settings;
  Address id = Address.ANY;
  List<Address> ownAddresses = List.of();
  boolean warmingUp;

  public NodeState(RouterSettings settings) {
    this.settings = settings;
  }

  public void setSettings(RouterSettings changed) {
    settings = changed;
  }

  public void timerFired(long due, long now) {
    overload.timerFired(due, now);
  }

  public void setId(Address changed) {
    id = changed;
  }

  public void setOwnAddresses(List<Address> changed) {
    ownAddresses = changed;
  }

  public void setWarmingUp(boolean changed) {
    warmingUp = changed;
  }
}
