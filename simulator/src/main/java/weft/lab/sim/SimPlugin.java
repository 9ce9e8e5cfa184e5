package weft.lab.sim;

import weft.app.plugin.CommandPlugin;

/** Adds {@code weft sim}. */
public final class SimPlugin implements CommandPlugin {
  @Override
  public String name() {
    return "sim";
  }

  @Override
  public Object command() {
    return new SimCommand();
  }
}
