package weft.linux.netlink;

import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;

/**
 * A netlink socket for one thread. Use one for requests and another for events.
 *
 * <p>The kernel carries a request out inside the call that sends it, and makes each part of a dump
 * inside the call that reads the part before. So no read here ever waits.
 */
public final class NetlinkSocket implements AutoCloseable {
  public static final int ROUTE = 0;
  public static final int NETFILTER = 12;
  public static final int GENERIC = 16;

  private static final int SOL_NETLINK = 270;
  private static final int NETLINK_ADD_MEMBERSHIP = 1;
  private static final int NETLINK_CAP_ACK = 10;
  private static final int NETLINK_EXT_ACK = 11;
  private static final int NETLINK_GET_STRICT_CHK = 12;
  private static final int SO_SNDBUF = 7;
  private static final int SO_RCVBUF = 8;
  private static final int SO_ATTACH_FILTER = 26;
  private static final int SO_SNDBUFFORCE = 32;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int MSG_TRUNC = 0x20;
  private static final int NLMSG_ERROR = 2;
  private static final int NLMSG_DONE = 3;
  private static final int NLM_F_ACK = 4;
  private static final int NLM_F_DUMP_INTR = 0x10;
  private static final int NLM_F_DUMP = 0x300;
  private static final int NLM_F_CAPPED = 0x100;
  private static final int DUMP_ATTEMPTS = 20;
  private static final int EVENT_BUFFER_BYTES = 1 << 20;
  private static final int READS_PER_DRAIN = 4096;

  /** So many refusals fit in a receive buffer of the default size. */
  private static final int REQUESTS_PER_SEND = 128;

  private final int fd;
  private final int portId;
  private final ByteBuffer in = Libc.buffer(32 * 1024);
  private ByteBuffer out = Libc.buffer(1024);
  private int sequence;
  private boolean interrupted;
  private boolean dumpEnded;
  private boolean closed;

  NetlinkSocket(int fd, int portId) {
    this.fd = fd;
    this.portId = portId;
  }

  /** Opens a socket in the calling thread's network namespace. */
  public static NetlinkSocket open(int protocol) {
    int type = Libc.SOCK_DGRAM | Libc.O_CLOEXEC | Libc.O_NONBLOCK;
    int fd = Libc.check(Libc.socket(Libc.AF_NETLINK, type, protocol), "open a netlink socket");
    ByteBuffer address = Libc.buffer(12).putShort(0, (short) Libc.AF_NETLINK);
    if (Libc.bind(fd, address, 12) < 0 || Libc.getsockname(fd, address, new int[] {12}) < 0) {
      int errno = Libc.errno();
      Libc.close(fd);
      throw new ErrnoException("bind a netlink socket", errno, "");
    }
    Libc.setOption(fd, SOL_NETLINK, NETLINK_CAP_ACK, 1);
    Libc.setOption(fd, SOL_NETLINK, NETLINK_EXT_ACK, 1);
    return new NetlinkSocket(fd, address.getInt(4));
  }

  /** The descriptor, to wait on. */
  public int fd() {
    return fd;
  }

  /**
   * Has the kernel apply the filters in this socket's dump requests, which it otherwise ignores.
   */
  public void filterDumps() {
    Libc.setOption(fd, SOL_NETLINK, NETLINK_GET_STRICT_CHK, 1);
  }

  /** Joins a multicast group; false if this kernel has no such group. */
  public boolean subscribe(int group) {
    enlarge(SO_RCVBUFFORCE, SO_RCVBUF, EVENT_BUFFER_BYTES);
    return Libc.setOption(fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, group);
  }

  /** Has the kernel drop the events that another socket causes, and all events of one type. */
  public void ignore(NetlinkSocket cause, int type) {
    // Classic BPF loads in network byte order.
    ByteBuffer seen = ByteBuffer.allocate(6).order(ByteOrder.nativeOrder());
    seen.putInt(cause.portId).putShort((short) type).order(ByteOrder.BIG_ENDIAN);
    int[][] program = {
      {0x20, 0, 12}, // load the sender's port
      {0x15, 3, seen.getInt(0)}, // if equal, drop
      {0x28, 0, 4}, // load the type
      {0x15, 1, seen.getShort(4) & 0xFFFF}, // if equal, drop
      {0x06, 0, -1}, // keep
      {0x06, 0, 0} // drop
    };
    ByteBuffer code = Libc.buffer(8 * program.length);
    for (int[] step : program) {
      code.putShort((short) step[0]).put((byte) step[1]).put((byte) 0).putInt(step[2]);
    }
    ByteBuffer filter = Libc.buffer(2 * Libc.wordBytes()).putShort(0, (short) program.length);
    Libc.putPointer(filter, Libc.wordBytes(), code);
    try {
      // Without the filter, the reader only has more to read.
      Libc.setsockopt(fd, Libc.SOL_SOCKET, SO_ATTACH_FILTER, filter, filter.capacity());
    } finally {
      Reference.reachabilityFence(code);
    }
  }

  /** Hands over the events that wait. False means that some were lost, so that a dump is due. */
  public boolean drain(Consumer<Message> events) {
    boolean complete = true;
    for (int reads = 0; reads < READS_PER_DRAIN; reads++) {
      try {
        if (!receive(events)) {
          break;
        }
      } catch (ErrnoException overflow) {
        complete = false;
      }
    }
    return complete;
  }

  /** Sends one request and reads its replies; throws {@link ErrnoException} if it is refused. */
  public <T> List<T> request(Request request, Function<Message, @Nullable T> reader) {
    return exchange(request, NLM_F_ACK, reader);
  }

  /** Lists objects, leaving out those read as null. A dump that a change cuts into is repeated. */
  public <T> List<T> dump(Request request, Function<Message, @Nullable T> reader) {
    for (int attempt = 0; attempt < DUMP_ATTEMPTS; attempt++) {
      List<T> found = exchange(request, NLM_F_DUMP, reader);
      if (!interrupted) {
        return found;
      }
    }
    throw new ErrnoException("list the kernel's state", ErrnoException.EAGAIN, "it keeps changing");
  }

  /** Sends a request for each item, in order and in few calls, and reports each refusal. */
  public <T> void batch(
      List<T> items, Function<T, Request> writer, BiConsumer<T, ErrnoException> refused) {
    for (int from = 0; from < items.size(); from += REQUESTS_PER_SEND) {
      List<T> part = items.subList(from, Math.min(items.size(), from + REQUESTS_PER_SEND));
      List<Request> requests = new ArrayList<>(part.size());
      for (T item : part) {
        requests.add(writer.apply(item));
      }
      int first = send(requests, NLM_F_ACK);
      readAll(
          first,
          answer -> {
            if (answer.type() == NLMSG_ERROR && answer.u32(0) < 0) {
              refused.accept(part.get(answer.sequence() - first), refusal(answer));
            }
          });
    }
  }

  /** Sends requests in one datagram, as nftables needs; throws for the first that is refused. */
  public void transact(List<Request> requests) {
    answers(send(requests, 0), answer -> null);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      Libc.close(fd);
    }
  }

  private <T> List<T> exchange(Request request, int flags, Function<Message, @Nullable T> reader) {
    return answers(send(List.of(request), flags), reader);
  }

  private <T> List<T> answers(int first, Function<Message, @Nullable T> reader) {
    List<T> found = new ArrayList<>();
    List<ErrnoException> refusals = new ArrayList<>();
    interrupted = false;
    readAll(
        first,
        answer -> {
          interrupted |= (answer.flags() & NLM_F_DUMP_INTR) != 0;
          if (answer.type() != NLMSG_ERROR && answer.type() != NLMSG_DONE) {
            T item = reader.apply(answer);
            if (item != null) {
              found.add(item);
            }
          } else if (answer.u32(0) < 0) {
            refusals.add(refusal(answer));
          }
        });
    if (!refusals.isEmpty()) {
      throw refusals.get(0);
    }
    return found;
  }

  /** Returns the number of the first request. */
  private int send(List<Request> requests, int flags) {
    int length = 0;
    for (Request request : requests) {
      length += Attributes.align(request.length());
    }
    if (length > out.capacity()) {
      out = Libc.buffer(2 * Integer.highestOneBit(length));
      enlarge(SO_SNDBUFFORCE, SO_SNDBUF, Math.max(out.capacity(), 1 << 17));
    }
    int first = sequence + 1;
    out.clear();
    for (Request request : requests) {
      request.copyTo(out, ++sequence, flags);
    }
    Libc.check(Libc.sendto(fd, out.rewind(), length, 0, null, 0), "send to netlink");
    return first;
  }

  /** Reads the answers to requests from {@code first} on, and leaves the socket empty. */
  private void readAll(int first, Consumer<Message> handler) {
    Consumer<Message> current =
        message -> {
          if (message.sequence() - first >= 0 && sequence - message.sequence() >= 0) {
            dumpEnded = message.type() == NLMSG_DONE;
            handler.accept(message);
          }
        };
    try {
      dumpEnded = false;
      boolean more = true;
      while (more) {
        more = receive(current) && !dumpEnded;
      }
    } catch (RuntimeException failure) {
      // The kernel refuses a new dump while one is unfinished.
      drain(unread -> {});
      throw failure;
    }
  }

  /** Handles one datagram; false if none waits. */
  private boolean receive(Consumer<Message> handler) {
    int length = Libc.recv(fd, in, in.capacity(), MSG_TRUNC);
    if (length < 0 || length > in.capacity()) {
      int errno = length < 0 ? Libc.errno() : ErrnoException.EMSGSIZE;
      if (errno == ErrnoException.EAGAIN) {
        return false;
      }
      throw new ErrnoException("read from netlink", errno, "");
    }
    int at = 0;
    while (at + Message.HEADER <= length) {
      Message message = new Message(in, at);
      if (message.length() < Message.HEADER || message.length() > length - at) {
        break;
      }
      handler.accept(message);
      at += Attributes.align(message.length());
    }
    return true;
  }

  private static ErrnoException refusal(Message answer) {
    boolean explained = answer.type() == NLMSG_ERROR && (answer.flags() & NLM_F_CAPPED) != 0;
    String detail = explained ? answer.attributes(4 + Message.HEADER).string(1) : "";
    return new ErrnoException("complete a netlink request", -answer.u32(0), detail);
  }

  private void enlarge(int privilegedOption, int option, int bytes) {
    if (!Libc.setOption(fd, Libc.SOL_SOCKET, privilegedOption, bytes)) {
      Libc.setOption(fd, Libc.SOL_SOCKET, option, bytes);
    }
  }
}
