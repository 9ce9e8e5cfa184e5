package weft.lab.system;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import weft.core.report.Refusal;

/** The few system calls that the lab needs and Java lacks. */
public interface LibC extends Library {
  LibC CALL = Native.load("c", LibC.class);

  int O_RDWR = 2;
  int O_NONBLOCK = 0x800;
  int O_CLOEXEC = 0x80000;

  int open(String path, int flags);

  int close(int fd);

  int execvp(String program, String[] arguments);

  int setns(int fd, int type);

  int ioctl(int fd, NativeLong request, byte[] argument);

  int socket(int family, int type, int protocol);

  int setpriority(int which, int who, int nice);

  NativeLong read(int fd, byte[] buffer, NativeLong length);

  NativeLong write(int fd, byte[] buffer, NativeLong length);

  NativeLong sendto(int fd, byte[] data, NativeLong length, int flags, byte[] to, int toLength);

  int ppoll(byte[] fds, NativeLong count, byte[] timeout, @Nullable Pointer signals);

  String strerror(int errno);

  /** The result of a call, unless it is a failure. */
  static int check(int result, String attempt) {
    if (result < 0) {
      int errno = Native.getLastError();
      throw Refusal.failed("cannot " + attempt + ": " + CALL.strerror(errno));
    }
    return result;
  }

  /** Sleeps until there is something to read, but at most this long. */
  static void awaitInput(int fd, long nanos) {
    ByteBuffer poll = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
    poll.putInt(fd).putShort((short) 1);
    ByteBuffer time = ByteBuffer.allocate(16).order(ByteOrder.nativeOrder());
    long wait = Math.max(0, nanos);
    if (NativeLong.SIZE == Long.BYTES) {
      time.putLong(wait / 1_000_000_000).putLong(wait % 1_000_000_000);
    } else {
      time.putInt((int) (wait / 1_000_000_000)).putInt((int) (wait % 1_000_000_000));
    }
    CALL.ppoll(poll.array(), new NativeLong(1), time.array(), null);
  }

  /** Lets the calling thread, which keeps time for the lab, run ahead of a busy machine's work. */
  static void hurryThisThread() {
    CALL.setpriority(0, 0, -15);
  }
}
