package weft.linux.libc;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * System calls, directly mapped. A negative result means failure, and {@link #errno} says why.
 *
 * <p>Sizes are declared as {@code int}: libffi widens each argument to a full register, so one
 * declaration serves 32-bit and 64-bit machines. The constants are those of x86 and ARM. Buffers
 * are passed at position zero.
 */
public final class Libc {
  public static final int AF_UNIX = 1;
  public static final int AF_INET = 2;
  public static final int AF_INET6 = 10;
  public static final int AF_NETLINK = 16;
  public static final int SOCK_DGRAM = 2;
  public static final int SOL_SOCKET = 1;
  public static final int O_RDWR = 2;
  public static final int O_NONBLOCK = 0x800;
  public static final int O_CLOEXEC = 0x80000;

  static {
    // Without this list JNA starts an ldconfig process to make its own.
    System.getProperties().putIfAbsent("jna.platform.library.path", libraryFolders());
    Native.register(Libc.class, NativeLibrary.getProcess());
  }

  private Libc() {}

  public static native int socket(int domain, int type, int protocol);

  public static native int bind(int fd, ByteBuffer address, int length);

  public static native int getsockname(int fd, ByteBuffer address, int[] length);

  public static native int setsockopt(int fd, int level, int name, ByteBuffer value, int length);

  public static native int getsockopt(int fd, int level, int name, ByteBuffer value, int[] length);

  public static native int sendto(
      int fd, ByteBuffer data, int length, int flags, @Nullable ByteBuffer to, int toLength);

  public static native int recv(int fd, ByteBuffer data, int length, int flags);

  public static native int open(String path, int flags);

  public static native int read(int fd, ByteBuffer data, int length);

  public static native int write(int fd, ByteBuffer data, int length);

  public static native int ioctl(int fd, int request, ByteBuffer argument);

  public static native int poll(ByteBuffer descriptors, int count, int timeoutMillis);

  public static native int eventfd(int initial, int flags);

  public static native int close(int fd);

  public static native int kill(int pid, int signal);

  public static native int sendmmsg(int fd, ByteBuffer headers, int count, int flags);

  public static native int recvmsg(int fd, ByteBuffer header, int flags);

  public static native int umask(int mask);

  public static native int execv(String path, Pointer arguments);

  public static native @Nullable Pointer signal(int number, @Nullable Pointer handler);

  public static native int fcntl(int fd, int command, int argument);

  static native String strerror(int errno);

  /** The error of this thread's last call. */
  public static int errno() {
    return Native.getLastError();
  }

  /** Passes a result on, or throws for a failed call. */
  public static int check(int result, String action) {
    if (result < 0) {
      throw new ErrnoException(action, errno(), "");
    }
    return result;
  }

  /** Zeroed native memory in the machine's byte order. */
  public static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
  }

  /** Sets a socket option that is one integer; false if the kernel refuses it. */
  public static boolean setOption(int fd, int level, int name, int value) {
    return setsockopt(fd, level, name, buffer(4).putInt(0, value), 4) == 0;
  }

  /** The size of a pointer, and of a C long. */
  public static int wordBytes() {
    return Native.POINTER_SIZE;
  }

  /** Stores the address of one native buffer in another. */
  public static void putPointer(ByteBuffer holder, int offset, ByteBuffer target) {
    Pointer address = Native.getDirectBufferPointer(target);
    Native.getDirectBufferPointer(holder).setPointer(offset, address);
  }

  private static String libraryFolders() {
    String triplet =
        switch (System.getProperty("os.arch", "")) {
          case "amd64" -> "x86_64-linux-gnu";
          case "arm" -> "arm-linux-gnueabihf";
          default -> System.getProperty("os.arch") + "-linux-gnu";
        };
    return "/usr/local/lib:/usr/lib/" + triplet + ":/lib/" + triplet + ":/usr/lib64:/usr/lib:/lib";
  }
}
