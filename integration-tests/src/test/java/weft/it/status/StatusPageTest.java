package weft.it.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.net.Address;
import weft.core.report.Request;
import weft.core.wire.Message;
import weft.core.wire.Tc;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.topology.TopologyFile;
import weft.lab.traffic.OlsrSpeaker;

@Alongside
class StatusPageTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final String LISTEN = "http.listen = 8080";
  private static final String PAGE = "http://127.0.0.1:8080/";
  private static final String SETTLED = "#graph[aria-busy=false]";

  @Test
  void thePageExplainsAPathAndFollowsACut() {
    Lab lab =
        LABS.start(
            Topology.empty()
                .link(Link.radio("school", "tower", 36).mbit(54))
                .link(Link.radio("tower", "clinic", 1).mbit(24))
                .link(Link.radio("school", "mill", 6).mbit(11))
                .link(Link.radio("mill", "clinic", 6).mbit(11))
                .link("mill", "visitor", 6)
                .node("visitor", node -> node.daemon(Daemon.NONE))
                .node("school", node -> node.config(LISTEN))
                .mode("slca"));
    try (Browser browser = new Browser(lab.node("school"))) {
      browser.open(PAGE);
      browser.awaitCount(".link:not(.lost)", 4);
      browser.awaitCount(SETTLED, 1);
      browser.awaitText("legend", "channel 1", "channel 6", "channel 36");
      browser.click("[data-id=\"" + lab.node("clinic").address() + "\"] circle");
      browser.awaitText("path", "Path to clinic", "tower", "54 Mbit/s");
      browser.awaitCount(".route", 2);
      browser.awaitCount(".spark", 4);
      browser.screenshot("whole");

      lab.link("tower", "clinic").cut();
      browser.awaitCount(".link.lost", 1);
      browser.awaitCount(".link:not(.lost)", 3);
      browser.awaitText("path", "schoolmill", "millclinic");
      browser.click("a[href=\"#routes\"]");
      browser.awaitText("tables", "table main", lab.node("clinic").address() + "/32");
      browser.screenshot("cut");
      browser.click("a[href=\"#spectrum\"]");
      browser.awaitText("tables", "ch36", "5180 MHz");
      lab.node("school")
          .ask(
              Request.of("reserve add")
                  .with("from", lab.node("school").address().toString())
                  .with("to", lab.node("mill").address().toString())
                  .with("proto", "udp")
                  .with("rate", "1Mbit/s"));
      browser.click("a[href=\"#reservations\"]");
      browser.awaitText("tables", "1 Mbit/s", "active");

      Visitor.join(lab, "visitor", "mill", List.of());
      browser.click("a[href=\"#topology\"]");
      browser.awaitText("tables", Visitor.SPELLED_OUT);
      browser.awaitText("graph", Visitor.SPELLED_OUT);
      browser.awaitCount("main img", 0);
      browser.resize(390, 1300);
      browser.screenshot("phone");
      assertThat(browser.evaluate("document.documentElement.scrollWidth")).isEqualTo("390");
      assertThat(browser.errors()).isEmpty();

      lab.node("school").stop();
      browser.awaitCount("#trouble:not([hidden])", 1);
    }
  }

  @Test
  void aNodeCanBeFoundInBerlin() {
    Topology berlin = TopologyFile.read(Needs.sharedData("topologies/freifunk-berlin.json"));
    Map<String, Address> ids = new HashMap<>();
    berlin.nodes().forEach(node -> ids.put(node.name(), Address.v4(0x0a600001 + ids.size())));
    Map<Address, Set<Address>> ends = new TreeMap<>();
    for (Link link : berlin.links()) {
      ends.computeIfAbsent(ids.get(link.from()), id -> new TreeSet<>()).add(ids.get(link.to()));
      ends.computeIfAbsent(ids.get(link.to()), id -> new TreeSet<>()).add(ids.get(link.from()));
    }
    Address hub = Collections.max(ends.keySet(), Comparator.comparing(id -> ends.get(id).size()));
    Lab lab =
        LABS.start(
            Topology.empty()
                .link("home", "feeder", 1)
                .node("feeder", node -> node.daemon(Daemon.NONE))
                .node("home", node -> node.config(LISTEN)));
    OlsrSpeaker feeder = Visitor.join(lab, "feeder", "home", List.of(hub));
    ends.get(hub).add(feeder.address());
    List<Message> messages = new ArrayList<>();
    ends.forEach(
        (id, others) ->
            messages.addAll(
                feeder.topology(
                    id, others.stream().map(to -> new Tc.Edge(to, OlsrSpeaker.PERFECT)).toList())));
    Address sought = Collections.min(ends.keySet());
    messages.add(Visitor.name(feeder, sought, "Kreuzberg"));
    Wait.until(
        "the daemon to know all of Berlin",
        () -> {
          feeder.send(messages);
          return lab.node("home").show("status").get("nodes").number() == 761 + 2;
        });
    try (Browser browser = new Browser(lab.node("home"))) {
      browser.open(PAGE + "#routes");
      browser.awaitCount(".node", 761 + 2);
      browser.awaitCount(SETTLED, 1);
      System.out.println(
          "Berlin was drawn after " + browser.evaluate("Math.round(performance.now())") + " ms");
      browser.awaitText("tables", "200 of 762 rows");
      browser.awaitText("graph", "Kreuzberg");
      browser.evaluate(
          "Object.assign(document.getElementById('find'), {value: 'kreuzberg'}).dispatchEvent(new Event('change'))");
      browser.awaitText("path", "Path to Kreuzberg", hub.toString());
      browser.screenshot("berlin");
      assertThat(browser.errors()).isEmpty();
    }
  }
}
