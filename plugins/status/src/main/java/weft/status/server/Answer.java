package weft.status.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufOutputStream;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import weft.app.control.Json;
import weft.core.report.Printable;

/** A body with its status and media type. Many clients may share one; each holder closes it. */
public final class Answer implements AutoCloseable {
  public static final String TEXT = "text/plain; charset=utf-8";
  public static final String JSON_TYPE = "application/json; charset=utf-8";

  private final int status;
  private final String type;
  private final ByteBuf body;
  private byte @Nullable [] packed;

  /** Something that writes a body. */
  public interface Writing {
    void to(OutputStream out) throws IOException;
  }

  /** A small answer, which closing leaves usable. */
  public Answer(int status, String type, byte[] body) {
    this(status, type, Unpooled.unreleasableBuffer(Unpooled.wrappedBuffer(body)));
  }

  private Answer(int status, String type, ByteBuf body) {
    this.status = status;
    this.type = type;
    this.body = body;
  }

  /**
   * An answer that may be large. It is kept outside the heap: in there it would outlive the quick
   * garbage collections, and bring on the slow one that stops the protocol loop.
   */
  public static Answer written(String type, Writing writing) {
    ByteBuf body = Unpooled.directBuffer();
    try (OutputStream out = new ByteBufOutputStream(body)) {
      writing.to(out);
      return new Answer(200, type, body.retain());
    } catch (IOException unwritable) {
      throw new UncheckedIOException(unwritable);
    } finally {
      body.release();
    }
  }

  /** JSON that may be large, written as its arrays are iterated. */
  public static Answer document(Object value) {
    return written(JSON_TYPE, out -> Json.write(value, out));
  }

  /** The bodies of these answers in a row, without a copy. It takes them over. */
  public static Answer joined(String type, List<Answer> parts) {
    return new Answer(
        200,
        type,
        Unpooled.wrappedBuffer(
            parts.stream().map(part -> part.body.duplicate()).toArray(ByteBuf[]::new)));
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

  /** A view of the bytes, which is good until the answer is closed. */
  public ByteBuf body() {
    return body.duplicate();
  }

  /** Adds a holder. */
  public Answer share() {
    body.retain();
    return this;
  }

  @Override
  public void close() {
    body.release();
  }

  synchronized byte[] gzipped() {
    if (packed == null) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
        body().readBytes(out, body.readableBytes());
      } catch (IOException impossible) {
        throw new UncheckedIOException(impossible);
      }
      packed = bytes.toByteArray();
    }
    return packed;
  }
}
