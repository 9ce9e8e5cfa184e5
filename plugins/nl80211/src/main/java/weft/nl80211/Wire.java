package weft.nl80211;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import weft.core.net.Channel;
import weft.core.net.Rate;
import weft.linux.netlink.Attributes;
import weft.nl80211.Observation.Described;
import weft.nl80211.Observation.Station;
import weft.nl80211.Observation.Survey;
import weft.nl80211.Observation.Tune;

/** Reads nl80211 messages. The names are those of linux/nl80211.h. */
final class Wire {
  static final int CMD_GET_WIPHY = 1;
  static final int CMD_GET_INTERFACE = 5;
  static final int CMD_GET_STATION = 17;
  static final int CMD_GET_SURVEY = 50;
  static final int ATTR_WIPHY = 1;
  static final int ATTR_WIPHY_NAME = 2;
  static final int ATTR_IFINDEX = 3;
  static final int ATTR_SPLIT_WIPHY_DUMP = 174;

  private static final int CMD_DEL_STATION = 20;
  private static final int CMD_CH_SWITCH_NOTIFY = 88;
  private static final int CMD_RADAR_DETECT = 94;
  private static final int ATTR_MAC = 6;
  private static final int ATTR_STA_INFO = 21;
  private static final int ATTR_WIPHY_FREQ = 38;
  private static final int ATTR_SURVEY_INFO = 84;
  private static final int ATTR_CHANNEL_WIDTH = 159;
  private static final int ATTR_CENTER_FREQ1 = 160;
  private static final int ATTR_RADAR_EVENT = 168;
  private static final int SURVEY_INFO_FREQUENCY = 1;
  private static final int SURVEY_INFO_NOISE = 2;
  private static final int SURVEY_INFO_TIME = 4;
  private static final int SURVEY_INFO_TIME_BUSY = 5;
  private static final int STA_INFO_TX_BITRATE = 8;
  private static final int STA_INFO_EXPECTED_THROUGHPUT = 27;
  private static final int RATE_INFO_BITRATE = 1;
  private static final int RATE_INFO_BITRATE32 = 5;
  private static final int RADAR_DETECTED = 0;

  /** By enum nl80211_chan_width. Of 80+80 MHz, this is the segment with the control channel. */
  private static final int[] WIDTHS_MHZ = {20, 20, 40, 80, 80, 160, 5, 10, 1, 2, 4, 8, 16, 320};

  private Wire() {}

  static Described described(Attributes message) {
    return new Described(message.u32(ATTR_IFINDEX, 0), message.u32(ATTR_WIPHY, 0), tune(message));
  }

  static Survey survey(Attributes message) {
    Attributes entry = message.nested(ATTR_SURVEY_INFO);
    int noiseDbm = (byte) entry.u8(SURVEY_INFO_NOISE, 0);
    return new Survey(
        entry.u32(SURVEY_INFO_FREQUENCY, 0),
        entry.u64(SURVEY_INFO_TIME, Survey.ABSENT),
        entry.u64(SURVEY_INFO_TIME_BUSY, Survey.ABSENT),
        noiseDbm > -127 && noiseDbm < -20 ? noiseDbm : null);
  }

  /** Expected throughput comes second: it already holds the loss that ETT multiplies in. */
  static Station station(Attributes message) {
    Attributes info = message.nested(ATTR_STA_INFO);
    Attributes sent = info.nested(STA_INFO_TX_BITRATE);
    long bitrate = 100_000L * sent.u32(RATE_INFO_BITRATE32, sent.u16(RATE_INFO_BITRATE, 0));
    long rate = bitrate > 0 ? bitrate : 1000L * info.u32(STA_INFO_EXPECTED_THROUGHPUT, 0);
    return new Station(mac(message.bytes(ATTR_MAC)), rate > 0 ? new Rate(rate) : null);
  }

  /** An event of the "mlme" group; null for those that do not matter here. */
  static @Nullable Observation event(int command, Attributes message) {
    int index = message.u32(ATTR_IFINDEX, 0);
    if (command == CMD_DEL_STATION) {
      return new Observation.StationGone(index, mac(message.bytes(ATTR_MAC)));
    }
    Tune tune = tune(message);
    if (tune == null) {
      return null;
    }
    if (command == CMD_CH_SWITCH_NOTIFY) {
      return new Observation.Switched(index, tune);
    }
    boolean radar =
        command == CMD_RADAR_DETECT && message.u32(ATTR_RADAR_EVENT, -1) == RADAR_DETECTED;
    return radar ? new Observation.RadarFound(tune.channel()) : null;
  }

  static String mac(byte[] bytes) {
    return HexFormat.ofDelimiter(":").formatHex(bytes);
  }

  private static @Nullable Tune tune(Attributes message) {
    int controlMhz = message.u32(ATTR_WIPHY_FREQ, 0);
    int centerMhz = message.u32(ATTR_CENTER_FREQ1, controlMhz);
    int width = message.u32(ATTR_CHANNEL_WIDTH, 0);
    if (controlMhz < 1 || centerMhz < 1 || centerMhz > 65_535) {
      return null;
    }
    int widthMhz = width >= 0 && width < WIDTHS_MHZ.length ? WIDTHS_MHZ[width] : 20;
    return new Tune(controlMhz, new Channel(centerMhz, widthMhz));
  }
}
