package weft.sdr;

import weft.app.plugin.CommandPlugin;

/** Adds {@code weft sweeps}. */
public final class SweepsPlugin implements CommandPlugin {
  @Override
  public String name() {
    return "sweeps";
  }

  @Override
  public Object command() {
    return new SweepsCommand();
  }
}
