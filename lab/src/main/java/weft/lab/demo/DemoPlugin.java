package weft.lab.demo;

import weft.app.plugin.CommandPlugin;

/** Adds {@code weft demo}. */
public final class DemoPlugin implements CommandPlugin {
  @Override
  public String name() {
    return "demo";
  }

  @Override
  public Object command() {
    return new DemoCommand();
  }
}
