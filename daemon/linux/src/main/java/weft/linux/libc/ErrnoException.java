package weft.linux.libc;

/** Something that the kernel refused. The message is one line: the action, then the reason. */
public final class ErrnoException extends RuntimeException {
  public static final int EPERM = 1;
  public static final int ENOENT = 2;
  public static final int ESRCH = 3;
  public static final int EAGAIN = 11;
  public static final int EBUSY = 16;
  public static final int EMSGSIZE = 90;
  public static final int EOPNOTSUPP = 95;

  private final int errno;
  private final String reason;

  /** The detail is the kernel's own explanation, or empty. */
  public ErrnoException(String action, int errno, String detail) {
    super(action, null, false, false);
    this.errno = errno;
    this.reason = detail.isEmpty() ? Libc.strerror(errno) : detail;
  }

  public int errno() {
    return errno;
  }

  public String reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return "cannot " + super.getMessage() + ": " + reason;
  }
}
