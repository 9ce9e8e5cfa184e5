package weft.status.server;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import weft.core.net.Address;

/** One thread moves the bytes, and another asks the site. Neither is the protocol loop. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Server implements Closeable {
  private static final int BACKLOG = 128;

  private final Listening listening;
  private final Site site;
  private final Clients clients = new Clients();
  private final EventLoopGroup network;
  private final ThreadPoolExecutor answers;

  private Server(Listening listening, Site site) {
    this.listening = listening;
    this.site = site;
    DefaultThreadFactory threads = new DefaultThreadFactory(listening.service(), true);
    network = new MultiThreadIoEventLoopGroup(1, threads, NioIoHandler.newFactory());
    answers =
        new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(2 * Clients.MAX), threads);
  }

  /** Listens on all of the addresses, or on none. */
  public static Server start(Listening listening, Supplier<Site> site) throws IOException {
    List<ServerSocketChannel> sockets = new ArrayList<>();
    for (InetSocketAddress address : listening.addresses()) {
      try {
        ServerSocketChannel socket =
            ServerSocketChannel.open(
                address.getAddress() instanceof Inet6Address
                    ? StandardProtocolFamily.INET6
                    : StandardProtocolFamily.INET);
        sockets.add(socket);
        socket.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address, BACKLOG);
      } catch (IOException | UnsupportedOperationException refused) {
        for (ServerSocketChannel socket : sockets) {
          socket.close();
        }
        throw new IOException(
            "%s cannot listen on %s port %d: %s; free the port or change %1$s.listen"
                .formatted(
                    listening.service(),
                    Address.of(address.getAddress().getAddress()),
                    address.getPort(),
                    refused.getMessage()),
            refused);
      }
    }
    Server server = new Server(listening, site.get());
    sockets.forEach(server::acceptFrom);
    return server;
  }

  private void acceptFrom(ServerSocketChannel socket) {
    ChannelFactory<ServerChannel> bound = () -> new NioServerSocketChannel(socket);
    new ServerBootstrap()
        .group(network)
        .channelFactory(bound)
        // A pool would hold megabytes for good, and a copy of a shared answer for each client.
        .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
        .childHandler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel channel) {
                welcome(channel);
              }
            })
        .register()
        .syncUninterruptibly();
  }

  private void welcome(SocketChannel channel) {
    InetSocketAddress remote = channel.remoteAddress();
    if (remote == null || !listening.allows(remote.getAddress())) {
      channel.close();
      return;
    }
    Clients.Client client = clients.admit(channel, remote.getAddress());
    channel.pipeline().addLast(client);
    if (site.likeOlsrd()) {
      channel.pipeline().addLast(new FirstLine());
    } else {
      channel.pipeline().addLast(Exchange.httpCodec());
    }
    channel.pipeline().addLast(new Exchange(site, answers, client));
  }

  @Override
  public void close() {
    site.close();
    answers.shutdownNow();
    network.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(5, TimeUnit.SECONDS);
  }
}
