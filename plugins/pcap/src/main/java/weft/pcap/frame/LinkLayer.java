package weft.pcap.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.core.net.Bytes;

/** The link layers that Weft can find IP packets in. */
public enum LinkLayer {
  ETHERNET,
  COOKED,
  COOKED_V2,
  RAW,
  LOOPBACK,
  WIFI,
  RADIOTAP;

  private static final int IPV4 = 0x0800;
  private static final int IPV6 = 0x86DD;

  /** By libpcap's DLT number. */
  public static Optional<LinkLayer> of(int number) {
    return Optional.ofNullable(
        switch (number) {
          case 1 -> ETHERNET;
          case 113 -> COOKED;
          case 276 -> COOKED_V2;
          case 12, 14, 101, 228, 229 -> RAW;
          case 0, 108 -> LOOPBACK;
          case 105 -> WIFI;
          case 127 -> RADIOTAP;
          default -> null;
        });
  }

  /** What may be IP packets in a frame: none in one that is foreign, encrypted or damaged. */
  public List<Bytes> packets(Bytes frame) {
    try {
      return switch (this) {
        case ETHERNET -> typed(frame, 12, 14);
        case COOKED -> typed(frame, 14, 16);
        case COOKED_V2 -> typed(frame, 0, 20);
        case RAW -> List.of(frame);
        case LOOPBACK -> List.of(from(frame, 4));
        case WIFI -> wifi(frame, false);
        case RADIOTAP ->
            Radiotap.of(frame)
                .filter(header -> !header.flag(Radiotap.FLAG_BAD_FCS))
                .map(
                    header -> wifi(from(frame, header.length()), header.flag(Radiotap.FLAG_PADDED)))
                .orElse(List.of());
      };
    } catch (IndexOutOfBoundsException cutShort) {
      return List.of();
    }
  }

  /** What follows an EtherType and any VLAN tags. */
  private static List<Bytes> typed(Bytes frame, int typeAt, int payloadAt) {
    int type = u16(frame, typeAt);
    int at = payloadAt;
    for (; type == 0x8100 || type == 0x88A8; at += 4) {
      type = u16(frame, at + 2);
    }
    return type == IPV4 || type == IPV6 ? List.of(from(frame, at)) : List.of();
  }

  private static List<Bytes> wifi(Bytes frame, boolean padded) {
    int flags = frame.at(1);
    boolean carriesData = (frame.at(0) & 0x4F) == 0x08;
    if (!carriesData || (flags & 0x40) != 0) {
      return List.of();
    }
    int at = (flags & 3) == 3 ? 30 : 24;
    boolean aggregated = false;
    if ((frame.at(0) & 0x80) != 0) {
      aggregated = (frame.at(at) & 0x80) != 0;
      boolean htControl = (flags & 0x80) != 0;
      at += htControl ? 6 : 2;
    }
    Bytes body = from(frame, padded ? (at + 3) & ~3 : at);
    return aggregated ? subframes(body) : snap(body);
  }

  /** Each part of an A-MSDU has two addresses and a length, and is padded to four bytes. */
  private static List<Bytes> subframes(Bytes body) {
    List<Bytes> packets = new ArrayList<>();
    for (int at = 0; at + 14 < body.length(); at += (14 + u16(body, at + 12) + 3) & ~3) {
      packets.addAll(snap(from(body, at + 14)));
    }
    return packets;
  }

  /** An LLC header, which in 802.11s follows a mesh header with up to two more addresses. */
  private static List<Bytes> snap(Bytes body) {
    int at = body.at(0) <= 2 ? 6 + 6 * body.at(0) : 0;
    return u16(body, at) == 0xAAAA ? typed(body, at + 6, at + 8) : List.of();
  }

  static int u16(Bytes bytes, int at) {
    return bytes.at(at) << 8 | bytes.at(at + 1);
  }

  private static Bytes from(Bytes bytes, int at) {
    return bytes.slice(at, bytes.length());
  }
}
