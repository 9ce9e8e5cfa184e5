package weft.status.server;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** The limits on a server's clients. Only its network thread comes here. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Clients {
  static final int MAX = 64;
  private static final int MAX_RECEIVED_BYTES = 32 << 10;
  private static final long MAX_UNSENT_BYTES = 16 << 20;
  private static final int REQUEST_SECONDS = 5;
  private static final int ANSWER_SECONDS = 30;

  /** The oldest first. */
  private final List<Client> all = new ArrayList<>();

  /** Room is made at the cost of the address that holds the most, so a crowd shuts nobody out. */
  Client admit(Channel channel, InetAddress address) {
    Client client = new Client(channel, address);
    all.add(client);
    if (all.size() > MAX) {
      Map<InetAddress, Long> held =
          all.stream().collect(Collectors.groupingBy(each -> each.address, Collectors.counting()));
      long most = Collections.max(held.values());
      all.stream()
          .filter(each -> held.getOrDefault(each.address, 0L) == most)
          .findFirst()
          .ifPresent(Client::drop);
    }
    return client;
  }

  /** One connection, and the first handler of its bytes. */
  final class Client extends ChannelInboundHandlerAdapter {
    private final Channel channel;
    private final InetAddress address;
    private Future<?> deadline;
    private long receivedBytes;
    private long unsentBytes;

    private Client(Channel channel, InetAddress address) {
      this.channel = channel;
      this.address = address;
      deadline = channel.eventLoop().schedule(this::drop, REQUEST_SECONDS, TimeUnit.SECONDS);
    }

    /** Its request is complete. */
    void asked() {
      deadline.cancel(false);
      deadline = channel.eventLoop().schedule(this::drop, ANSWER_SECONDS, TimeUnit.SECONDS);
    }

    /** Makes room for its answer by dropping those that have been reading theirs for longest. */
    void expect(int bytes) {
      long total = bytes + all.stream().mapToLong(each -> each.unsentBytes).sum();
      for (Client other : List.copyOf(all)) {
        if (total > MAX_UNSENT_BYTES && other.unsentBytes > 0) {
          total -= other.unsentBytes;
          other.drop();
        }
      }
      unsentBytes = bytes;
    }

    void drop() {
      all.remove(this);
      deadline.cancel(false);
      channel.close();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      receivedBytes += ((ByteBuf) message).readableBytes();
      if (receivedBytes > MAX_RECEIVED_BYTES) {
        ReferenceCountUtil.release(message);
        drop();
      } else {
        context.fireChannelRead(message);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      drop();
      context.fireChannelInactive();
    }
  }
}
