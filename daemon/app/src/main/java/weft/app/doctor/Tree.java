package weft.app.doctor;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A part of a JSON document, in which whatever is absent reads as empty. */
record Tree(@Nullable Object value) {
  Tree get(String key) {
    return new Tree(value instanceof Map<?, ?> object ? object.get(key) : null);
  }

  /** The name of an object's first field. */
  String kind() {
    return value instanceof Map<?, ?> object && !object.isEmpty()
        ? String.valueOf(object.keySet().iterator().next())
        : "";
  }

  boolean present() {
    return value != null;
  }

  /** The items of an array; anything else that is present counts as one. */
  List<Tree> items() {
    if (value instanceof List<?> list) {
      return list.stream().map(Tree::new).toList();
    }
    return present() ? List.of(this) : List.of();
  }

  String text() {
    return value == null ? "" : value.toString();
  }
}
