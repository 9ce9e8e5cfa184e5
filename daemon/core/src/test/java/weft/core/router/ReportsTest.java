package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.report.Row;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class ReportsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "show status",
        "show neighbors",
        "show routes",
        "show topology",
        "show names",
        "explain"
      })
  void aReportThatIsReadLateTellsOfTheMomentAtWhichItWasAsked(String command) {
    VirtualMesh mesh = new VirtualMesh(1);
    VirtualNode a = mesh.node("a", "");
    VirtualNode b = mesh.node("b", "name = b");
    VirtualNode c = mesh.node("c", "name = c, mode = ett, announce = [\"10.80.0.0/24\"]");
    mesh.link(a, b);
    mesh.link(b, c);
    mesh.start().run(Duration.ofSeconds(20));
    Request request = Request.of(command).with("address", c.address().toString());
    Map<?, ?> readAtOnce = a.command(request).toJson();
    Report unread = a.command(request);

    c.stop();
    mesh.link(a, mesh.node("d", "name = d"));
    mesh.start().run(Duration.ofSeconds(20));

    assertThat(unread.toJson()).isEqualTo(readAtOnce);
    assertThat(readAtOnce.toString()).contains(c.address().toString());
  }

  @Test
  void rowsAndLaterWorkWaitForAReaderAndKeepTheirOrder() {
    List<String> done = new ArrayList<>();
    Report report = new Report();
    report.table(
        "rows", () -> Stream.of("x", "y").peek(done::add).map(name -> new Row().put("name", name)));
    report.later(same -> same.facts().put("first", done.add("later")));
    assertThat(done).isEmpty();

    report.facts().put("second", 2);
    assertThat(report.toJsonView().keySet()).containsExactly("first", "second", "rows");
    assertThat(done).containsExactly("later");

    report.addRow("rows").put("name", "z").put("more", 1);
    assertThat(report.toText())
        .isEqualTo("first   yes\nsecond  2\n\nrows:\nNAME  MORE\nx     -\ny     -\nz     1\n");
  }
}
