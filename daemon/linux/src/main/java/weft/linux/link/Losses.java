package weft.linux.link;

import java.util.HashSet;
import java.util.Set;
import weft.core.net.Address;

/**
 * What has changed so that the kernel may have dropped routes, which it does without an event.
 *
 * @param links by index: those that changed or lost an address
 */
public record Losses(Set<Integer> links, Set<Address> addresses) {
  Losses() {
    this(new HashSet<>(), new HashSet<>());
  }
}
