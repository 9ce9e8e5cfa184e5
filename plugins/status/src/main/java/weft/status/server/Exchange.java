package weft.status.server;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Pattern;
import weft.core.report.Refusal;

/** Answers a connection's first request, and closes it. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Exchange extends SimpleChannelInboundHandler<Object> {
  static final int MAX_LINE_BYTES = 2 << 10;
  private static final int MAX_HEADER_BYTES = 8 << 10;
  private static final int GZIP_FROM_BYTES = 1400;
  private static final Pattern GZIP =
      Pattern.compile("(?i)\\bgzip\\b(?!\\h*;\\h*q=0(?!\\.0*[1-9]))");

  private final Site site;
  private final Executor answers;
  private final Clients.Client client;
  private boolean asked;

  private enum Form {
    BARE,
    HTTP,
    HTTP_GZIP
  }

  Exchange(Site site, Executor answers, Clients.Client client) {
    this.site = site;
    this.answers = answers;
    this.client = client;
  }

  static HttpServerCodec httpCodec() {
    // Shell scripts end lines with a bare LF. With one request a connection, none can be smuggled.
    return new HttpServerCodec(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES)
            .setStrictLineParsing(false));
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Object message) {
    if (asked) {
      return;
    }
    asked = true;
    client.asked();
    if (!(message instanceof HttpRequest request)) {
      ask(context, message.toString().replaceFirst("^GET ", ""), Form.BARE);
    } else if (request.decoderResult().isFailure()) {
      send(context, unreadable(request.decoderResult().cause()), Form.HTTP);
    } else if (!Set.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.method())) {
      send(context, Answer.error(405, "nothing can be changed here; use GET"), Form.HTTP);
    } else {
      boolean gzip = GZIP.matcher(request.headers().get("Accept-Encoding", "")).find();
      ask(context, request.uri(), gzip ? Form.HTTP_GZIP : Form.HTTP);
    }
  }

  private static Answer unreadable(Throwable cause) {
    if (cause instanceof TooLongHttpLineException) {
      return Answer.error(414, "the address is too long; keep it under 2 KiB");
    }
    return cause instanceof TooLongHttpHeaderException
        ? Answer.error(431, "the headers are too long; keep them under 8 KiB")
        : Answer.error(400, "this is not an HTTP request; send one like GET / HTTP/1.1");
  }

  private void ask(ChannelHandlerContext context, String target, Form form) {
    try {
      answers.execute(
          () -> {
            if (context.channel().isActive()) {
              send(context, answer(target), form);
            }
          });
    } catch (RejectedExecutionException full) {
      send(context, Answer.error(503, "too many requests are waiting; try again"), form);
    }
  }

  private Answer answer(String target) {
    String path;
    Map<String, List<String>> query;
    try {
      QueryStringDecoder decoded = new QueryStringDecoder(target);
      path = decoded.path();
      query = decoded.parameters();
    } catch (IllegalArgumentException malformed) {
      return Answer.error(400, "the address has a broken % escape; write % itself as %25");
    }
    try {
      return site.answer(path, query);
    } catch (Refusal refusal) {
      return Answer.error(503, String.valueOf(refusal.getMessage()));
    } catch (RuntimeException fault) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, fault);
      return Answer.error(500, "weft failed to answer; see its log");
    }
  }

  private void send(ChannelHandlerContext context, Answer answer, Form form) {
    boolean gzip = form == Form.HTTP_GZIP && answer.body().readableBytes() >= GZIP_FROM_BYTES;
    ByteBuf body;
    try (answer) {
      body = gzip ? Unpooled.wrappedBuffer(answer.gzipped()) : answer.body().retain();
    }
    Runnable write =
        () -> {
          client.expect(body.readableBytes());
          context
              .writeAndFlush(form == Form.BARE ? body : response(answer, body, gzip))
              .addListener(ChannelFutureListener.CLOSE);
        };
    try {
      context.executor().execute(write);
    } catch (RejectedExecutionException closing) {
      // The server has closed meanwhile, and the connection with it.
      body.release();
    }
  }

  private FullHttpResponse response(Answer answer, ByteBuf body, boolean gzip) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(answer.status()), body);
    response
        .headers()
        .set("Content-Type", answer.type())
        .set("Content-Length", body.readableBytes())
        .set("Connection", "close")
        .set("Allow", "GET, HEAD")
        .set("Cache-Control", "no-store")
        .set("X-Content-Type-Options", "nosniff")
        .set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'");
    if (gzip) {
      response.headers().set("Content-Encoding", "gzip");
    }
    if (site.likeOlsrd()) {
      response.headers().set("Access-Control-Allow-Origin", "*");
    }
    return response;
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent && !asked) {
      client.drop();
    }
  }

  /** A reset or garbage is the client's affair, and must not let it fill the log. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    client.drop();
  }
}
