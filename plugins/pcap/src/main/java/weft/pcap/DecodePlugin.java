package weft.pcap;

import weft.app.plugin.CommandPlugin;

/** Adds {@code weft decode}. */
public final class DecodePlugin implements CommandPlugin {
  @Override
  public String name() {
    return "decode";
  }

  @Override
  public Object command() {
    return new DecodeCommand();
  }
}
