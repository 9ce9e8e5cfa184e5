package weft.core.host;

import java.util.Map;

/**
 * What a router keeps from one run to the next, as named texts. It must manage without any of them.
 *
 * @param entries the core's have names like "sequence.message"; a mode's start with its name
 */
public record SavedState(Map<String, String> entries) {
  public static final SavedState NONE = new SavedState(Map.of());
}
