package weft.linux.route;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import weft.core.forwarding.Flow;

class RulePlanTest {
  private static final int OWN = 87;

  private static PolicyRule anyRule(Random random, int protocol) {
    String ingress = List.of("", "a", "b").get(random.nextInt(3));
    return new PolicyRule(
        protocol,
        32765,
        Flow.any(false),
        ingress,
        0,
        0,
        1 + random.nextInt(3),
        random.nextInt(2) - 1);
  }

  /** As Linux does it: the first rule goes that agrees in all that the request names. */
  private static void remove(List<PolicyRule> kernel, PolicyRule named) {
    kernel.remove(
        kernel.stream()
            .filter(rule -> rule.protocol() == named.protocol() && rule.table() == named.table())
            .filter(rule -> named.ingress().isEmpty() || named.ingress().equals(rule.ingress()))
            .filter(rule -> named.suppress() < 0 || named.suppress() == rule.suppress())
            .findFirst()
            .orElseThrow());
  }

  @Property(seed = "3", tries = 2000)
  void onePlanPutsTheWantedRulesInRankOrderAfterTheOperators(@ForAll long seed) {
    Random random = new Random(seed);
    List<PolicyRule> kernel = new ArrayList<>();
    Map<PolicyRule, Integer> wanted = new LinkedHashMap<>();
    for (int i = random.nextInt(8); i > 0; i--) {
      kernel.add(anyRule(random, random.nextInt(8) == 0 ? 0 : OWN));
      wanted.put(anyRule(random, OWN), random.nextInt(3));
    }
    List<PolicyRule> theirs = kernel.stream().filter(rule -> rule.protocol() != OWN).toList();

    RulePlan plan = RulePlan.between(kernel, wanted, OWN);
    kernel.addAll(plan.added());
    plan.removed().forEach(rule -> remove(kernel, rule));

    assertThat(kernel.subList(0, theirs.size())).isEqualTo(theirs);
    List<PolicyRule> own = kernel.subList(theirs.size(), kernel.size());
    assertThat(own).containsExactlyInAnyOrderElementsOf(wanted.keySet());
    assertThat(own.stream().map(wanted::get).toList()).isSorted();
    assertThat(RulePlan.between(kernel, wanted, OWN)).isEqualTo(new RulePlan(List.of(), List.of()));
  }
}
