package weft.it.libra;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import weft.it.support.Needs;
import weft.lab.demo.LibraDemo;
import weft.lab.demo.Stage;
import weft.lab.system.Tool;

class DemoTest {
  @Test
  void theDemoShowsTheTablesAndWhatTcpGets() {
    Needs.lab();
    Needs.tools(Tool.IPERF3);
    ByteArrayOutputStream story = new ByteArrayOutputStream();
    new LibraDemo().run(new Stage(new PrintStream(story, true, StandardCharsets.UTF_8)));
    assertThat(story.toString(StandardCharsets.UTF_8)).contains("iif ch6", "CSC", "times as much");
  }
}
