package weft.it.status;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import weft.app.control.Json;
import weft.it.support.Needs;
import weft.lab.mesh.Machine;
import weft.lab.system.Disk;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/** Headless Chromium in a lab's namespace, driven through its DevTools pipe. */
final class Browser implements AutoCloseable {
  private final Process process;
  private final BlockingQueue<Json> replies = new LinkedBlockingQueue<>();
  private final List<String> errors = new CopyOnWriteArrayList<>();
  private final String session;
  private int calls;

  Browser(Machine machine) {
    String script =
        "exec \"$0\" --no-sandbox --disable-gpu --disable-dev-shm-usage --no-proxy-server"
            + " --disable-background-networking --remote-debugging-pipe --user-data-dir=\"$1\""
            + " 3<&0 4>&1 >/dev/null 2>&1";
    String program = Needs.program("chromium-headless-shell", "chromium-headless-shell").toString();
    List<String> command = List.of("sh", "-c", script, program, machine.folder() + "/browser");
    process = Disk.get(() -> new ProcessBuilder(machine.namespace().command(command)).start());
    Namespace.background("browser", this::listen);
    Json target = call("", "Target.createTarget", Map.of("url", "about:blank"));
    session =
        call(
                "",
                "Target.attachToTarget",
                Map.of("targetId", target.get("targetId").text(), "flatten", true))
            .get("sessionId")
            .text();
    call("Runtime.enable", Map.of());
    call("Log.enable", Map.of());
    resize(1200, 760);
  }

  private void listen() {
    Scanner messages = new Scanner(process.getInputStream(), UTF_8).useDelimiter("\0");
    while (messages.hasNext()) {
      String text = messages.next();
      Json message = Json.parse(text);
      if (message.get("id").present()) {
        replies.add(message);
      } else if (text.contains("Runtime.exceptionThrown")
          || text.contains("\"source\":\"security\"")) {
        errors.add(text);
      }
    }
  }

  private Json call(String method, Map<String, ?> parameters) {
    return call(session, method, parameters);
  }

  private Json call(String target, String method, Map<String, ?> parameters) {
    Map<String, Object> message =
        new HashMap<>(Map.of("id", ++calls, "method", method, "params", parameters));
    if (!target.isEmpty()) {
      message.put("sessionId", target);
    }
    try {
      process.getOutputStream().write((weft.app.control.Json.line(message) + "\0").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException ended) {
      throw new UncheckedIOException(ended);
    }
    Wait.until("Chromium to answer " + method, () -> !replies.isEmpty());
    Json reply = replies.remove();
    assertThat(reply.get("result").present()).as("%s", reply).isTrue();
    return reply.get("result");
  }

  void open(String url) {
    call("Page.navigate", Map.of("url", url));
  }

  void resize(int width, int height) {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", width < 500));
  }

  /** A JavaScript expression's value, as text. */
  String evaluate(String expression) {
    return call("Runtime.evaluate", Map.of("expression", "String(" + expression + ")"))
        .get("result")
        .get("value")
        .textOr("");
  }

  void awaitCount(String selector, int count) {
    await()
        .pollInSameThread()
        .atMost(Wait.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(evaluate("document.querySelectorAll('" + selector + "').length"))
                    .as("%s, with the errors %s", selector, errors)
                    .isEqualTo(Integer.toString(count)));
  }

  void awaitText(String id, String... parts) {
    await()
        .pollInSameThread()
        .atMost(Wait.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(evaluate("document.getElementById('" + id + "').textContent"))
                    .contains(parts));
  }

  /** With the mouse, in the middle of an element. */
  void click(String selector) {
    String box = "document.querySelector('" + selector + "').getBoundingClientRect()";
    double x = Double.parseDouble(evaluate(box + ".x + " + box + ".width / 2"));
    double y = Double.parseDouble(evaluate(box + ".y + " + box + ".height / 2"));
    for (String type : List.of("mousePressed", "mouseReleased")) {
      call(
          "Input.dispatchMouseEvent",
          Map.of("type", type, "x", x, "y", y, "button", "left", "clickCount", 1));
    }
  }

  /** Leaves a picture in target/screenshots. */
  void screenshot(String name) {
    byte[] png =
        Base64.getDecoder().decode(call("Page.captureScreenshot", Map.of()).get("data").text());
    Path folder = Needs.checkout().resolve("integration-tests/target/screenshots");
    Disk.get(() -> Files.write(Files.createDirectories(folder).resolve(name + ".png"), png));
  }

  /** Uncaught exceptions, and whatever the content security policy had to block. */
  List<String> errors() {
    return errors;
  }

  @Override
  public void close() {
    List<ProcessHandle> family =
        Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
    family.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
