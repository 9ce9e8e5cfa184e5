package weft.fuzz;

import static weft.fuzz.Oracles.require;
import static weft.fuzz.Oracles.same;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import weft.core.net.Bytes;
import weft.pcap.FrameOracle;
import weft.pcap.frame.Airtime;
import weft.pcap.frame.LinkLayer;
import weft.pcap.frame.Radiotap;

/** Captured frames: radiotap headers and their airtime, each link layer, and IP and UDP within. */
final class RadiotapTarget implements Target {
  private static final String MACS = "ffffffffffff 020000000001";
  private static final String WIFI = "0000" + MACS + "020000000001 0000";
  private static final String SNAP = "aaaa03 000000 0800";

  /** Bitmaps and fields: DSSS, OFDM with noise and retries, HT in an A-MPDU, VHT, HE, antennas. */
  private static final List<String> HEADERS =
      List.of(
          "06000000 0216",
          "4e000200 206c 3c144001 a1 02",
          "0a001800 1000 3c144001 7f0007 000000 2a000000 00000000",
          "00002000 4400 04 04 92000000 00000000",
          "00008000 2000 0000 0007 0000 1200 0200",
          "04000080 20080000 6c c4 01");

  @Override
  public void run(byte[] input) {
    LinkLayer layer = LinkLayer.values()[Inputs.choice(input) % LinkLayer.values().length];
    List<Bytes> frames = Inputs.split(Inputs.rest(input)).stream().map(Bytes::wrap).toList();
    frames.forEach(frame -> FrameOracle.decode(layer, frame));
    if (layer == LinkLayer.RADIOTAP) {
      frames.forEach(frame -> Radiotap.of(frame).ifPresent(header -> check(header, frame)));
      FrameOracle.meter(frames);
    }
  }

  private static void check(Radiotap header, Bytes frame) {
    OptionalDouble micros = new Airtime().micros(header, frame.length());
    Radiotap alone = Radiotap.of(frame.slice(0, header.length()).compact()).orElseThrow();
    same(micros, new Airtime().micros(alone, frame.length()), "only the header is read");
    if (micros.isPresent()) {
      // No preamble is shorter than OFDM's.
      double time = micros.getAsDouble();
      require(time >= 20 && Double.isFinite(time), "a frame takes time", time);
      double longer = new Airtime().micros(header, frame.length() + 1000).orElseThrow();
      require(longer >= time, "a longer frame takes no less", longer + " against " + time);
    }
  }

  @Override
  public List<byte[]> seeds() {
    Bytes ethernet = Inputs.olsrdFrames("etx_ff").get(40);
    String ip = ethernet.slice(14, ethernet.length()).toString();
    String subframe = MACS + "%04x".formatted(8 + ip.length() / 2) + SNAP + ip;
    List<byte[]> seeds = new ArrayList<>();
    seeds.add(seed(LinkLayer.ETHERNET, MACS + "8100 000a 0800" + ip));
    seeds.add(seed(LinkLayer.COOKED, "0001 0001 0006 0200000000010000 0800" + ip));
    seeds.add(seed(LinkLayer.COOKED_V2, "0800 0000 00000002 0001 01 06 0200000000010000" + ip));
    seeds.add(seed(LinkLayer.RAW, ip));
    seeds.add(seed(LinkLayer.LOOPBACK, "02000000" + ip));
    seeds.add(seed(LinkLayer.WIFI, "8800" + WIFI + "8000" + subframe + "0000" + subframe));
    seeds.add(seed(LinkLayer.WIFI, "8803" + WIFI + "020000000001 0001 001f00000000" + SNAP + ip));
    for (String fields : HEADERS) {
      String header = "0000 %02x00 %s".formatted(4 + hex(fields).length, fields);
      seeds.add(seed(LinkLayer.RADIOTAP, header + "0800" + WIFI + SNAP + ip));
    }
    return seeds;
  }

  private static byte[] seed(LinkLayer layer, String frame) {
    return Inputs.of(layer.ordinal(), hex(frame));
  }

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }
}
