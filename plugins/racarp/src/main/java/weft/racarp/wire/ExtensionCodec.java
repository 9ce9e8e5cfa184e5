package weft.racarp.wire;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Channel;
import weft.core.net.Prefix;
import weft.core.wire.Malformed;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;
import weft.racarp.wire.Extension.Answers;
import weft.racarp.wire.Extension.Band;
import weft.racarp.wire.Extension.Lease;
import weft.racarp.wire.Extension.Lengths;
import weft.racarp.wire.Extension.Metric;
import weft.racarp.wire.Extension.Step;
import weft.racarp.wire.Extension.Subtype;
import weft.racarp.wire.Extension.Token;
import weft.racarp.wire.Extension.Wanted;

/** Type, length and value (RFC 3561, section 9). Bytes at the end of a known value are skipped. */
final class ExtensionCodec {
  private static final int SUBTYPE = 64;
  private static final int METRIC = 65;
  private static final int WANTED = 66;
  private static final int ANSWERS = 67;
  private static final int STEP = 68;
  private static final int BAND = 69;
  private static final int TOKEN = 70;
  private static final int LEASE = 71;
  private static final int LENGTHS = 72;
  private static final int FIRST_MANDATORY = 128;

  // The flags of a metric.
  private static final int FRESH = 1;
  private static final int PLAIN = 2;

  private ExtensionCodec() {}

  static List<Extension> readAll(WireReader in) {
    List<Extension> extensions = new ArrayList<>();
    while (in.hasMore()) {
      int type = in.u8();
      Extension extension = read(type, new WireReader(in.bytes(in.u8())));
      if (extension != null) {
        extensions.add(extension);
      } else if (type >= FIRST_MANDATORY) {
        throw new Malformed("the unknown extension " + type + ", which may not be skipped");
      }
    }
    return extensions;
  }

  private static @Nullable Extension read(int type, WireReader in) {
    return switch (type) {
      case SUBTYPE -> subtype(in.u8());
      case METRIC -> metric(in);
      case WANTED -> new Wanted((in.u8() & 1) != 0, prefixLength(in));
      case ANSWERS -> new Answers((int) in.u32());
      case STEP -> new Step(in.address(), channel(in), in.u16(), in.u32(), in.u32());
      case BAND -> new Band(in.address(), in.u16(), channel(in));
      case TOKEN -> new Token((int) in.u32());
      case LEASE -> new Lease(new Prefix(in.address(), prefixLength(in)), (int) in.u32(), in.u32());
      case LENGTHS -> lengths(in);
      default -> null;
    };
  }

  private static Metric metric(WireReader in) {
    int flags = in.u8();
    return new Metric(
        (flags & FRESH) != 0,
        (flags & PLAIN) != 0,
        prefixLength(in),
        in.u8(),
        in.u32(),
        in.address(),
        in.address());
  }

  private static Subtype subtype(int value) {
    if (value != 1) {
      throw new Malformed("the unknown subtype " + value);
    }
    return new Subtype();
  }

  private static Lengths lengths(WireReader in) {
    List<Integer> values = new ArrayList<>();
    while (in.hasMore()) {
      values.add(prefixLength(in));
    }
    return new Lengths(values);
  }

  private static int prefixLength(WireReader in) {
    int length = in.u8();
    if (length > 32) {
      throw new Malformed("a prefix of length " + length);
    }
    return length;
  }

  private static @Nullable Channel channel(WireReader in) {
    int centerMhz = in.u16();
    int widthMhz = in.u16();
    return centerMhz == 0 || widthMhz == 0 ? null : new Channel(centerMhz, widthMhz);
  }

  static void write(WireWriter out, Extension extension) {
    WireWriter value = new WireWriter();
    int type = writeValue(value, extension);
    out.u8(type).u8(value.length()).bytes(value.toBytes());
  }

  /** Returns the type. */
  private static int writeValue(WireWriter out, Extension extension) {
    if (extension instanceof Metric metric) {
      out.u8((metric.fresh() ? FRESH : 0) | (metric.plain() ? PLAIN : 0));
      out.u8(metric.prefixLength()).u8(metric.hopCount());
      out.u32(metric.cost()).address(metric.firstHop()).address(metric.announcer());
      return METRIC;
    }
    if (extension instanceof Step step) {
      writeChannel(out.address(step.to()), step.channel());
      out.u16(step.etx()).u32(step.rttMicros()).u32(step.eldMicros());
      return STEP;
    }
    if (extension instanceof Wanted wanted) {
      out.u8(wanted.renew() ? 1 : 0).u8(wanted.prefixLength());
      return WANTED;
    }
    if (extension instanceof Answers answers) {
      out.u32(answers.requestId());
      return ANSWERS;
    }
    if (extension instanceof Token token) {
      out.u32(token.value());
      return TOKEN;
    }
    if (extension instanceof Lease lease) {
      out.address(lease.prefix().network()).u8(lease.prefix().length());
      out.u32(lease.sequence()).u32(lease.millis());
      return LEASE;
    }
    if (extension instanceof Band band) {
      writeChannel(out.address(band.router()).u16(band.radio()), band.channel());
      return BAND;
    }
    if (extension instanceof Lengths lengths) {
      for (int length : lengths.values()) {
        out.u8(length);
      }
      return LENGTHS;
    }
    out.u8(1);
    return SUBTYPE;
  }

  private static void writeChannel(WireWriter out, @Nullable Channel channel) {
    out.u16(channel == null ? 0 : channel.centerMhz())
        .u16(channel == null ? 0 : channel.widthMhz());
  }
}
