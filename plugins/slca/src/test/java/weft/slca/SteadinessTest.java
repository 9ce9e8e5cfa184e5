package weft.slca;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualNode;

class SteadinessTest {
  private final PaperMesh paper = new PaperMesh(1, "");

  @Test
  void bestEffortThatFillsItsPathStaysOnIt() {
    paper.start().send("S", "D", 80, 7);

    assertThat(pathsOver(60, "S", "D", 80)).containsExactly("S24D");
    Report toOthers = paper.node("S").command(Request.of("explain").with("address", "10.77.0.5"));
    assertThat(toOthers.table("path"))
        .extracting(row -> row.get("loadBps"))
        .containsExactly(3_500_000L, 3_500_000L);
  }

  @Test
  void aReservedFlowStaysEvenWhenItSendsTooMuch() {
    paper.start().reserve("S", "rate=1M");
    paper.send("S", "D", 5004, 7);

    assertThat(pathsOver(60, "S", "D", 5004)).containsExactly("S24D");
    assertThat(paper.path("S", "D", 80)).isEqualTo("S13D");
  }

  @Test
  void ofTwoFlowsThatStartTogetherOnOnePathOnlyOneMoves() {
    paper.node("D").reconfigure(PaperMesh.MODE + "announce = [\"10.80.1.0/24\"]");
    DataPacket toLan =
        DataPacket.udp(paper.node("S").address(), Address.parse("10.80.1.5"), 1, 80).withSize(6000);
    paper.start().send("S", "D", 80, 5);
    paper.mesh.stream(paper.node("S"), toLan, Duration.ofMillis(10));

    assertThat(pathsOver(5, "S", "D", 80)).containsExactly("S24D");
    for (int second = 0; second < 60; second++) {
      assertThat(paper.run(1).path("S", toLan) + " " + paper.path("S", "D", 80))
          .isEqualTo("S13D S24D");
    }
  }

  @Test
  void newTrafficStartsAroundOlderTrafficAndReturnsWhenThatEnds() {
    Timer older = paper.start().send("2", "4", 80, 7);
    paper.run(5).send("S", "D", 80, 5);
    assertThat(pathsOver(40, "S", "D", 80)).containsExactly("S13D");

    older.cancel();
    assertThat(pathsOver(40, "S", "D", 80)).containsExactly("S13D", "S24D");
  }

  @Test
  void thePapersFourFlowsChangeNoRoute() {
    paper.start().reserve("S");
    paper.send("S", "D", 5004, 5);
    paper.send("S", "D", 80, 5);
    paper.send("2", "D", 80, 1);
    paper.send("4", "D", 80, 1);
    assertThat(pathsOver(10, "S", "D", 80)).containsExactly("S13D");

    List<VirtualNode> changed = new ArrayList<>();
    paper.mesh.onForwarding(changed::add);
    assertThat(pathsOver(90, "S", "D", 5004)).containsExactly("S24D");
    assertThat(changed).isEmpty();
    assertThat(paper.reservations("2").get(0).get("carriedBps")).isEqualTo(5_000_000L);
  }

  /** The paths that a flow takes, one after the other. */
  private List<String> pathsOver(int seconds, String from, String to, int port) {
    List<String> paths = new ArrayList<>();
    for (int tick = 0; tick < 10 * seconds; tick++) {
      String path = paper.run(0.1).path(from, to, port);
      if (paths.isEmpty() || !paths.get(paths.size() - 1).equals(path)) {
        paths.add(path);
      }
    }
    return paths;
  }
}
