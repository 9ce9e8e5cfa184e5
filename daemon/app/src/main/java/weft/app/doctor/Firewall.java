package weft.app.doctor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows a packet through filter chains on paper. Much about the packet is unknown, such as its
 * addresses, so a condition may hold, fail or be in doubt, and doubt never blames the firewall.
 */
final class Firewall {
  private static final int MAX_DEPTH = 16;

  /** A condition's answer; that of several together is the least. */
  enum Truth {
    NO,
    MAYBE,
    YES;

    static Truth of(boolean fact) {
      return fact ? YES : NO;
    }

    Truth not() {
      return this == MAYBE ? MAYBE : of(this == NO);
    }
  }

  enum Action {
    ACCEPT,
    DROP,
    RETURN,
    JUMP,
    GOTO
  }

  /** A test of a packet, given as its known fields under nftables' names, such as "iifname". */
  interface Condition {
    Condition DOUBT = packet -> Truth.MAYBE;

    Truth test(Map<String, String> packet);

    default Condition negated(boolean negate) {
      return negate ? packet -> test(packet).not() : this;
    }

    /** A field is one of some values: words, prefixes that end in *, or ranges like 600-700. */
    static Condition oneOf(String field, List<String> values) {
      return packet -> {
        String actual = packet.get(field);
        return actual == null
            ? Truth.MAYBE
            : Truth.of(values.stream().anyMatch(value -> fits(actual, value)));
      };
    }

    private static boolean fits(String actual, String value) {
      if (value.matches("\\d{1,9}-\\d{1,9}") && actual.matches("\\d{1,9}")) {
        int number = Integer.parseInt(actual);
        int dash = value.indexOf('-');
        return number >= Integer.parseInt(value.substring(0, dash))
            && number <= Integer.parseInt(value.substring(dash + 1));
      }
      return value.endsWith("*")
          ? actual.startsWith(value.substring(0, value.length() - 1))
          : actual.equals(value) || (actual.equals("udp") && value.equals("17"));
    }
  }

  /** A rule with a verdict; its label is how an operator finds it. */
  record Rule(List<Condition> conditions, Action action, String target, String label) {}

  /** The rule or policy that a packet meets its end at, and whether it might escape that. */
  record Drop(String label, boolean certain) {}

  private record Entrance(String hook, String chain, boolean drops) {}

  private record Outcome(boolean mayPass, boolean mayReturn, @Nullable String droppedBy) {}

  private final List<Entrance> entrances = new ArrayList<>();
  private final Map<String, List<Rule>> chains = new HashMap<>();

  void hook(String hook, String chain, boolean dropsByDefault) {
    entrances.add(new Entrance(hook, chain, dropsByDefault));
  }

  void append(String chain, Rule rule) {
    chains.computeIfAbsent(chain, absent -> new ArrayList<>()).add(rule);
  }

  /** Each chain at these hooks may drop the packet, whatever the others say. */
  Optional<Drop> fate(Map<String, String> packet, String... hooks) {
    List<Drop> drops = new ArrayList<>();
    for (Entrance entrance : entrances) {
      if (List.of(hooks).contains(entrance.hook())) {
        Outcome outcome = walk(entrance.chain(), packet, 0);
        boolean mayPass = outcome.mayPass() || (outcome.mayReturn() && !entrance.drops());
        if (outcome.droppedBy() != null) {
          drops.add(new Drop(outcome.droppedBy(), !mayPass));
        } else if (outcome.mayReturn() && entrance.drops()) {
          drops.add(new Drop("the policy of " + entrance.chain(), !mayPass));
        }
      }
    }
    return drops.stream().max(Comparator.comparing(Drop::certain));
  }

  private Outcome walk(String chain, Map<String, String> packet, int depth) {
    boolean mayPass = depth > MAX_DEPTH;
    boolean mayReturn = false;
    for (Rule rule : mayPass ? List.<Rule>of() : chains.getOrDefault(chain, List.of())) {
      Truth truth =
          rule.conditions().stream()
              .map(condition -> condition.test(packet))
              .min(Comparator.naturalOrder())
              .orElse(Truth.YES);
      if (truth == Truth.NO) {
        continue;
      }
      Outcome next =
          switch (rule.action()) {
            case ACCEPT -> new Outcome(true, false, null);
            case DROP -> new Outcome(false, false, rule.label());
            case RETURN -> new Outcome(false, true, null);
            case JUMP, GOTO -> walk(rule.target(), packet, depth + 1);
          };
      boolean comesBack = rule.action() == Action.JUMP && next.mayReturn();
      mayPass |= next.mayPass();
      mayReturn |= next.mayReturn() && !comesBack;
      if (truth == Truth.YES && !comesBack) {
        return new Outcome(mayPass, mayReturn, next.droppedBy());
      }
    }
    return new Outcome(mayPass, true, null);
  }
}
