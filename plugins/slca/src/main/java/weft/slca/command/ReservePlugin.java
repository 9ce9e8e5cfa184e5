package weft.slca.command;

import weft.app.plugin.CommandPlugin;

/** Adds {@code weft reserve}. */
public final class ReservePlugin implements CommandPlugin {
  @Override
  public String name() {
    return "reserve";
  }

  @Override
  public Object command() {
    return new ReserveCommand();
  }
}
