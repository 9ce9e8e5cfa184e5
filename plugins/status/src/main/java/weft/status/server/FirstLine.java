package weft.status.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Passes a bare request on as a string, or makes way for HTTP. */
@SuppressWarnings("FutureReturnValueIgnored")
final class FirstLine extends ByteToMessageDecoder {
  /** Scripts send "/links" with no line end, and wait; olsrd answers them. */
  private static final int UNENDED_MILLIS = 300;

  private static final Pattern HTTP = Pattern.compile("[A-Z]+ .* HTTP/\\S+");

  private boolean waiting;
  private boolean done;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    int length = in.bytesBefore((byte) '\n');
    if (done) {
      in.skipBytes(in.readableBytes());
    } else if ((length < 0 ? in.readableBytes() : length) > Exchange.MAX_LINE_BYTES) {
      done = true;
      context.close();
    } else if (length >= 0) {
      String line = in.toString(in.readerIndex(), length, UTF_8).strip();
      if (HTTP.matcher(line).matches()) {
        context.pipeline().replace(this, "http", Exchange.httpCodec());
      } else {
        done = true;
        in.skipBytes(in.readableBytes());
        out.add(line);
      }
    } else if (!waiting && in.getByte(in.readerIndex()) == '/') {
      waiting = true;
      context.executor().schedule(() -> finish(context), UNENDED_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      finish(context);
    }
    context.fireUserEventTriggered(event);
  }

  private void finish(ChannelHandlerContext context) {
    if (!done && !context.isRemoved() && context.channel().isActive()) {
      done = true;
      context.fireChannelRead(internalBuffer().toString(UTF_8).strip());
    }
  }
}
