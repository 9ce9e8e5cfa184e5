package weft.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.stream.DoubleStream;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

class ResultsTest {
  private static Result outages(String name, double... seconds) {
    Result result = new Result(Scenario.GRID, new Contender(name, Daemon.BABELD, ""));
    result.put(Metric.OUTAGE, DoubleStream.of(seconds));
    return result;
  }

  @Test
  void aFigureIsTheMedianOfItsSamples() {
    assertThat(outages("odd", 9, 1, 2).figures()).containsEntry(Metric.OUTAGE, 2.0);
    assertThat(outages("even", 9, 1, 2, 4).figures()).containsEntry(Metric.OUTAGE, 3.0);
  }

  @Test
  void barsAreInProportionAndNamesStayText() throws XPathExpressionException {
    String svg = Chart.of(List.of(outages("<a&b>", 5), outages("other", 25)));
    String bar = "//*[.='%s']/following-sibling::*[1]/@width";
    String ratio = bar.formatted("other") + " div " + bar.formatted("<a&b>");
    assertThat(
            XPathFactory.newInstance()
                .newXPath()
                .evaluate(ratio, new InputSource(new StringReader(svg))))
        .isEqualTo("5");
  }

  @Test
  void aProbesDelayRunsToTheReplyOfItsNumberAndOneWithoutAReplyHasNone() {
    String echo = "\t0101%04x0000000000000000";
    String reply = "\t0102%04x000000000000000000000000";
    List<String> frames =
        List.of(
            "1800000000.000000" + echo.formatted(1),
            "1800000000.005000" + echo.formatted(2),
            "1800000000.010000" + echo.formatted(3),
            "1800000000.036000" + reply.formatted(1),
            "1800000000.037000" + reply.formatted(3));
    assertThat(ProbeDelay.delays(frames)).containsExactly(36, 27);
  }

  @Test
  void aFedMeshExpectsNoRouteBeyondAnUnusableLink() {
    Topology topology =
        Topology.line(3).link(Link.radio("n3", "far", 1).loss(0.95)).link("far", "farther", 1);
    assertThat(new FedMesh(topology, 10).reachable()).hasSize(30).doesNotHaveDuplicates();
  }
}
