package weft.core.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import weft.core.net.Address;
import weft.core.settings.Spelling;

/** Finds nodes by the names that they announce. */
public final class NodeNames {
  private NodeNames() {}

  /** An address as written, or the ID of the one node of that name, in any letter case. */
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
    return named.get(0);
  }
}
