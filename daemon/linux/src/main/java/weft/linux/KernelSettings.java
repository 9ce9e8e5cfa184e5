package weft.linux;

import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.settings.Settings;
import weft.core.settings.Values;

/** The {@code kernel} section of the configuration, whose keys {@code reference.conf} explains. */
public record KernelSettings(
    int protocol,
    int table,
    int defaultTable,
    boolean tableRule,
    int tableOffset,
    int rulePriority,
    int metric,
    int markMask,
    boolean nexthopObjects,
    boolean nftables,
    boolean sysctls,
    String captureDevice,
    Source source) {
  /** The preferred source of routes: the router ID, a fixed address, or neither. */
  public record Source(boolean routerId, @Nullable Address fixed) {
    @Nullable Address or(@Nullable Address id) {
      return routerId ? id : fixed;
    }
  }

  private static final int MAIN_TABLE = 254;
  private static final int LARGEST_NUMBER = 1_000_000_000;

  /** Reads the section from the root of the configuration. It touches no native code. */
  public static KernelSettings read(Settings root) {
    Settings kernel = root.section("kernel");
    int table = kernel.get("table", KernelSettings::table);
    int tableOffset = kernel.integer("table-offset", 256, LARGEST_NUMBER);
    int defaultTable = kernel.optional("default-table", KernelSettings::table).orElse(table);
    if (Math.max(table, defaultTable) > tableOffset) {
      throw kernel.error(
          table > tableOffset ? "table" : "default-table",
          "tables above " + tableOffset + " are policy tables; raise kernel.table-offset");
    }
    return new KernelSettings(
        kernel.integer("protocol", 5, 255),
        table,
        defaultTable,
        kernel.flag("table-rule"),
        tableOffset,
        kernel.integer("rule-priority", 1, 32_765),
        kernel.integer("metric", 1, LARGEST_NUMBER),
        kernel.get("mark-mask", KernelSettings::markMask),
        kernel.flag("nexthop-objects"),
        kernel.flag("nftables"),
        kernel.flag("sysctls"),
        kernel.get("capture-device", KernelSettings::deviceName),
        kernel.optional("source", KernelSettings::source).orElse(new Source(false, null)));
  }

  private static Source source(String text) {
    if (text.equalsIgnoreCase("router-id")) {
      return new Source(true, null);
    }
    Address address = text.matches("[0-9.]+") ? Address.parse(text) : Address.ANY;
    if (!Prefix.host(address).routable()) {
      throw new IllegalArgumentException(
          "\"" + text + "\" cannot be a source; write router-id, or an IPv4 address of this host");
    }
    return new Source(false, address);
  }

  private static int table(String text) {
    if (text.equalsIgnoreCase("main")) {
      return MAIN_TABLE;
    }
    if (!text.matches("[0-9]+") || text.matches("0*(253|255)")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a table for Weft; write main, or a number but 253 and 255");
    }
    return Values.integer(text, 1, LARGEST_NUMBER);
  }

  private static int markMask(String text) {
    long mask = 0;
    if (text.matches("0[xX][0-9a-fA-F]{1,8}")) {
      mask = Long.parseLong(text.substring(2), 16);
    } else if (text.matches("[0-9]{1,10}")) {
      mask = Long.parseLong(text);
    }
    if (mask >> Long.numberOfTrailingZeros(mask) != 0xFF || mask >> 32 != 0) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not eight adjacent bits; write a mask like \"0x00ff0000\"");
    }
    return (int) mask;
  }

  private static String deviceName(String text) {
    if (!text.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,14}") || text.matches("all|default|lo")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" cannot name a new device; write up to 15 letters and digits");
    }
    return text;
  }
}
