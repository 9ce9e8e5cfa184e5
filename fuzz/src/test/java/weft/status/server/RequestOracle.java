package weft.status.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static weft.fuzz.Oracles.require;
import static weft.fuzz.Oracles.same;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;

/** Gives a request to the status server's handlers, on a channel in memory. */
public final class RequestOracle {
  private RequestOracle() {}

  public static void check(byte[] request) {
    String whole = exchange(request, request.length);
    // Beyond the limit, it may matter whether the line's end has come by then.
    if (request.length <= Exchange.MAX_LINE_BYTES) {
      same(whole, exchange(request, 7), "pieces change nothing");
    }
  }

  private static String exchange(byte[] request, int pieceBytes) {
    List<String> asked = new ArrayList<>();
    List<Throwable> faults = new ArrayList<>();
    Site site =
        (path, query) -> {
          asked.add(path + query);
          return Answer.error(404, path);
        };
    EmbeddedChannel channel = new EmbeddedChannel();
    channel.freezeTime();
    Clients.Client client = new Clients().admit(channel, InetAddress.getLoopbackAddress());
    ChannelInboundHandlerAdapter witness =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            faults.add(cause);
          }
        };
    channel
        .pipeline()
        .addLast(client, new FirstLine(), witness, new Exchange(site, Runnable::run, client));
    for (int at = 0; at < request.length && channel.isOpen(); at += pieceBytes) {
      channel.writeInbound(
          Unpooled.copiedBuffer(request, at, Math.min(pieceBytes, request.length - at)));
    }
    channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
    channel.runPendingTasks();
    require(faults.isEmpty(), "no decoder throws", faults);
    require(asked.size() <= 1, "a connection has one request", asked);
    require(!channel.isOpen(), "a finished request is answered or dropped", asked);
    StringBuilder answer = new StringBuilder();
    for (ByteBuf piece; (piece = channel.readOutbound()) != null; piece.release()) {
      answer.append(piece.toString(UTF_8));
    }
    channel.finishAndReleaseAll();
    return asked + answer.toString();
  }
}
