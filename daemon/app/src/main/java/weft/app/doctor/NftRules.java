package weft.app.doctor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import weft.app.control.Json;
import weft.app.doctor.Firewall.Action;
import weft.app.doctor.Firewall.Condition;
import weft.app.doctor.Firewall.Rule;

/** Reads the output of {@code nft --json list table} into a {@link Firewall}. */
final class NftRules {
  private static final Set<String> BYSTANDERS =
      Set.of("counter", "log", "mangle", "notrack", "set");
  private static final Map<String, String> FIELDS = Map.of("iif", "iifname", "oif", "oifname");

  private final Firewall firewall;
  private final Map<String, Json> sets = new HashMap<>();

  private NftRules(Firewall firewall) {
    this.firewall = firewall;
  }

  /** Passes over a table of family ip or ip6 that iptables has already shown in its own terms. */
  static void read(Json ruleset, String ipFamily, Set<String> iptablesTables, Firewall firewall) {
    NftRules reader = new NftRules(firewall);
    Set<String> skipped = new HashSet<>();
    iptablesTables.forEach(table -> skipped.add(ipFamily + " " + table));
    for (Json item : ruleset.get("nftables").items()) {
      Json body = item.get(item.kind());
      String family = body.get("family").asText();
      String table =
          family + " " + body.get(item.kind().equals("table") ? "name" : "table").asText();
      String name = body.get("name").asText();
      if (body.get("flags").asText().contains("dormant")) {
        skipped.add(table);
      }
      if (skipped.contains(table)) {
        continue;
      }
      switch (item.kind()) {
        case "set", "map" -> reader.sets.put(table + " @" + name, body.get("elem"));
        case "chain" -> {
          if (body.get("type").asText().equals("filter")) {
            boolean drops = body.get("policy").asText().equals("drop");
            firewall.hook(body.get("hook").asText(), chain(table, name), drops);
          }
        }
        case "rule" -> reader.rule(table, body);
        default -> {}
      }
    }
  }

  private static String chain(String table, String name) {
    return "nftables chain " + table + " " + name;
  }

  private void rule(String table, Json rule) {
    List<Condition> conditions = new ArrayList<>();
    for (Json statement : rule.get("expr").items()) {
      Json body = statement.get(statement.kind());
      if (statement.kind().equals("match")) {
        String operator = body.get("op").asText();
        conditions.addAll(protocolOf(body.get("left")));
        conditions.add(
            operator.matches("==|!=|in")
                ? match(table, body.get("left"), body.get("right")).negated(operator.equals("!="))
                : Condition.DOUBT);
      } else if (statement.kind().equals("vmap")) {
        conditions.addAll(protocolOf(body.get("key")));
        for (Json entry : elements(table, body.get("data"))) {
          List<Condition> all = new ArrayList<>(conditions);
          all.add(match(table, body.get("key"), entry.items().get(0)));
          verdict(table, rule, all, entry.items().get(entry.items().size() - 1));
        }
      } else if (!verdict(table, rule, conditions, statement)
          && !BYSTANDERS.contains(statement.kind())) {
        conditions.add(Condition.DOUBT);
      }
    }
  }

  /** Returns whether the statement is a verdict. */
  private boolean verdict(String table, Json rule, List<Condition> conditions, Json statement) {
    Action action =
        switch (statement.kind()) {
          case "accept", "queue" -> Action.ACCEPT;
          case "drop", "reject" -> Action.DROP;
          case "return" -> Action.RETURN;
          case "jump" -> Action.JUMP;
          case "goto" -> Action.GOTO;
          default -> null;
        };
    if (action != null) {
      String chain = chain(table, rule.get("chain").asText());
      String target = chain(table, statement.get(statement.kind()).get("target").asText());
      String label = "the rule with handle " + rule.get("handle").asText() + " in " + chain;
      firewall.append(chain, new Rule(List.copyOf(conditions), action, target, label));
    }
    return action != null;
  }

  /** A match on a header implies that the packet has that header. */
  private static List<Condition> protocolOf(Json left) {
    String protocol = left.get("payload").get("protocol").asText();
    return switch (protocol) {
      case "", "th", "ether" -> List.of();
      case "ip" -> List.of(Condition.oneOf("nfproto", List.of("ipv4")));
      case "ip6" -> List.of(Condition.oneOf("nfproto", List.of("ipv6")));
      case "icmpv6" -> List.of(Condition.oneOf("l4proto", List.of("ipv6-icmp")));
      default -> List.of(Condition.oneOf("l4proto", List.of(protocol)));
    };
  }

  private Condition match(String table, Json left, Json right) {
    Json selector = left.get(left.kind());
    String field = selector.get(left.kind().equals("payload") ? "field" : "key").asText();
    if (field.matches("protocol|nexthdr") && left.kind().equals("payload")) {
      field = "l4proto";
    }
    List<String> values = elements(table, right).stream().map(NftRules::value).toList();
    return Condition.oneOf(FIELDS.getOrDefault(field, field), values);
  }

  private List<Json> elements(String table, Json right) {
    Json named = sets.getOrDefault(table + " " + right.asText(), right);
    return (named.kind().equals("set") ? named.get("set") : named).items();
  }

  private static String value(Json element) {
    return switch (element.kind()) {
      case "elem" -> value(element.get("elem").get("val"));
      case "range" ->
          element.get("range").items().stream().map(Json::asText).collect(Collectors.joining("-"));
      default -> element.asText();
    };
  }
}
