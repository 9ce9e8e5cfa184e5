package weft.status.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import weft.app.control.Json;
import weft.core.report.Printable;

/** A body with its status and media type. Many clients may share one. */
public final class Answer {
  public static final String TEXT = "text/plain; charset=utf-8";
  public static final String JSON_TYPE = "application/json; charset=utf-8";

  private final int status;
  private final String type;
  private final byte[] body;
  private byte @Nullable [] packed;

  public Answer(int status, String type, byte[] body) {
    this.status = status;
    this.type = type;
    this.body = body;
  }

  public static Answer of(String type, String body) {
    return new Answer(200, type, body.getBytes(UTF_8));
  }

  public static Answer json(int status, Object value) {
    return new Answer(status, JSON_TYPE, (Json.line(value) + "\n").getBytes(UTF_8));
  }

  /** One line with the cause and the cure. */
  public static Answer error(int status, String line) {
    return new Answer(status, TEXT, (Printable.of(line) + "\n").getBytes(UTF_8));
  }

  public int status() {
    return status;
  }

  String type() {
    return type;
  }

  public byte[] body() {
    return body;
  }

  synchronized byte[] gzipped() {
    if (packed == null) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
        out.write(body);
      } catch (IOException impossible) {
        throw new UncheckedIOException(impossible);
      }
      packed = bytes.toByteArray();
    }
    return packed;
  }
}
