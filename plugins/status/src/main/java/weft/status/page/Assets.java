package weft.status.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import weft.status.server.Answer;

/** The page's files. Only those listed here can be had, whatever the path. */
final class Assets {
  private static final String SCRIPT = "text/javascript; charset=utf-8";
  private static final String LIBRARY = "/META-INF/resources/webjars/d3/7.9.0/dist/d3.min.js";

  private final Map<String, Answer> loaded = new HashMap<>();

  Optional<Answer> find(String path) {
    return Optional.ofNullable(
        switch (path) {
          case "/", "/index.html" -> load("index.html", "text/html; charset=utf-8");
          case "/page.css" -> load("page.css", "text/css; charset=utf-8");
          case "/icon.svg" -> load("icon.svg", "image/svg+xml");
          case "/page.js", "/graph.js", "/tables.js" -> load(path.substring(1), SCRIPT);
          case "/d3.js" -> load(LIBRARY, SCRIPT);
          default -> null;
        });
  }

  private Answer load(String resource, String type) {
    return loaded.computeIfAbsent(
        resource,
        absent -> {
          try (InputStream in = Assets.class.getResourceAsStream(resource)) {
            return new Answer(200, type, Objects.requireNonNull(in, resource).readAllBytes());
          } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
          }
        });
  }
}
