package weft.core.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.settings.Spelling;
import weft.core.wire.Advert;

/** Finds nodes by the names that they announce. */
public final class NodeNames {
  private NodeNames() {}

  /** An address as written, or that of the one node of that name, in any letter case. */
  public static Address resolve(Database database, String text) {
    String written = text.strip();
    if (written.matches("[0-9.]*|.*:.*")) {
      return Address.parse(written);
    }
    List<Address> named = new ArrayList<>();
    Set<String> names = new TreeSet<>();
    for (NodeRecord record : database.records().values()) {
      String name = record.current().name();
      if (name.equalsIgnoreCase(written)) {
        named.add(record.id());
      } else if (!name.isEmpty()) {
        names.add(name);
      }
    }
    if (named.size() > 1) {
      throw new IllegalArgumentException(
          "several nodes are called \"" + written + "\"; write one of " + named);
    }
    if (named.isEmpty()) {
      throw new IllegalArgumentException(
          "\""
              + written
              + "\" is neither an address nor a node's name; "
              + Spelling.nearest(written, names)
                  .map(name -> "did you mean \"" + name + "\"?")
                  .orElse("see weft show topology"));
    }
    Address id = named.get(0);
    return addresses(id, database.advert(id), List.of()).stream().findFirst().orElse(id);
  }

  /**
   * What a node's name stands for: at most one address of each family, IPv4 first. Where its ID is
   * a drawn one, any single address that it announces counts as its own; else only one in a {@code
   * pool}.
   */
  public static List<Address> addresses(Address id, Advert advert, List<Prefix> pools) {
    boolean drawn = DrawnId.is(id);
    Stream<Address> announced =
        advert.prefixes().stream()
            .map(Scope::destination)
            .filter(prefix -> prefix.length() == prefix.network().bitLength())
            .filter(host -> drawn || pools.stream().anyMatch(pool -> pool.contains(host)))
            .map(Prefix::network);
    Map<Boolean, Address> byFamily = new TreeMap<>();
    Stream.concat(drawn ? advert.aliases().stream() : Stream.of(id), announced)
        .forEach(address -> byFamily.putIfAbsent(address.v6(), address));
    return List.copyOf(byFamily.values());
  }
}
