package weft.lab.command;

import weft.app.plugin.CommandPlugin;

/** Adds {@code weft lab}. */
public final class LabPlugin implements CommandPlugin {
  @Override
  public String name() {
    return "lab";
  }

  @Override
  public Object command() {
    return new LabCommand();
  }
}
