package weft.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import weft.app.log.Subscription;
import weft.app.metrics.Figures;
import weft.app.plugin.DaemonAccess;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.status.server.Answer;
import weft.status.server.Site;

/** A daemon that answers from a function, and keeps count. */
final class StubDaemon implements DaemonAccess {
  final List<String> asked = new CopyOnWriteArrayList<>();
  private final Function<Request, Report> answers;

  StubDaemon(Function<Request, Report> answers) {
    this.answers = answers;
  }

  static String body(Site site, String path) {
    try (Answer answer = site.answer(path, Map.of())) {
      return answer.body().toString(UTF_8);
    }
  }

  @Override
  public Report command(Request request) {
    asked.add(request.command());
    return answers.apply(request);
  }

  @Override
  public Subscription subscribe() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Figures figures() {
    return new Figures(Map.of("packets.sent", 7L), Map.of("nodes", 3L));
  }
}
