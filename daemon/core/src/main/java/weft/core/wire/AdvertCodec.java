package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.net.Radio;
import weft.core.net.Scope;

/** An {@link Advert} as a run of {@link Field}s; the package comment has the layout. */
public final class AdvertCodec {
  private static final int MODE = 1;
  private static final int NAME = 2;
  private static final int LAYOUT = 3;
  private static final int ALIAS = 4;
  private static final int PREFIX_V4 = 5;
  private static final int PREFIX_V6 = 6;
  private static final int RADIO = 7;
  private static final int LINK = 8;
  private static final int MODE_DATA = 9;
  private static final int RFC3626 = 10;
  private static final int REVISION = 11;

  private static final List<LinkType> TYPES =
      List.of(LinkType.WIRELESS, LinkType.WIRED, LinkType.TUNNEL);
  private static final int REGION = 1;
  private static final int PRIMARY = 2;
  private static final int MAX_RADIOS = 1024;

  private String mode = "";
  private int digest;
  private String name = "";
  private @Nullable Layout layout;
  private final List<Address> aliases = new ArrayList<>();
  private final List<Scope> prefixes = new ArrayList<>();
  private final List<Radio> radios = new ArrayList<>();
  private final List<Advert.Link> links = new ArrayList<>();
  private Bytes modeData = Bytes.EMPTY;
  private int revision;

  private AdvertCodec() {}

  public static Bytes encode(Advert advert) {
    WireWriter out = new WireWriter();
    if (advert.foreign()) {
      return out.toBytes();
    }
    Field.write(out, MODE, new WireWriter().u32(advert.digest()).text(advert.mode()));
    if (advert.revision() > 0) {
      Field.write(out, REVISION, new WireWriter().u8(advert.revision()));
    }
    if (!advert.name().isEmpty()) {
      Field.write(out, NAME, new WireWriter().text(advert.name()));
    }
    if (advert.layout() == Layout.RFC3626) {
      Field.write(out, RFC3626, new WireWriter());
    } else if (advert.layout() != null) {
      Field.write(out, LAYOUT, new WireWriter().u8(advert.layout() == Layout.ETX_FF ? 0 : 1));
    }
    advert.aliases().forEach(alias -> Field.write(out, ALIAS, new WireWriter().address(alias)));
    for (Scope scope : advert.prefixes()) {
      WireWriter value = new WireWriter().prefix(scope.destination());
      if (scope.v6()) {
        value.prefix(Objects.requireNonNullElse(scope.source(), Prefix.all(true)));
      }
      Field.write(out, scope.v6() ? PREFIX_V6 : PREFIX_V4, value);
    }
    advert.radios().forEach(radio -> Field.write(out, RADIO, encode(radio)));
    advert.links().forEach(link -> Field.write(out, LINK, encode(link)));
    if (advert.modeData().length() > 0) {
      Field.write(out, MODE_DATA, new WireWriter().bytes(advert.modeData()));
    }
    return out.toBytes();
  }

  private static WireWriter encode(Radio radio) {
    Channel channel = radio.channel();
    Address linkLocal = radio.linkLocal();
    return new WireWriter()
        .u16(radio.id())
        .u8(TYPES.indexOf(radio.type()))
        .u16(channel == null ? 0 : channel.centerMhz())
        .u16(channel == null ? 0 : channel.widthMhz())
        .u16(radio.hardware())
        .u8(radio.busyPercent())
        .u8((radio.region() ? REGION : 0) | (radio.primary() ? PRIMARY : 0))
        .u64(linkLocal == null ? 0 : linkLocal.low());
  }

  private static WireWriter encode(Advert.Link link) {
    LinkMetrics metrics = link.metrics();
    WireWriter out = new WireWriter().address(link.neighbor());
    link.quality().write(out.u16(link.radio()).u16(link.neighborRadio()));
    out.u8(metrics.lq()).u8(metrics.nlq());
    if (!metrics.equals(new LinkMetrics(metrics.lq(), metrics.nlq(), 100, 0, 0, 0))) {
      out.u16(metrics.costPercent()).u32(metrics.rateBps() / 1000);
      out.u32(metrics.rttMicros()).u32(metrics.loadBps() / 1000);
    }
    return out;
  }

  public static Advert decode(Bytes bytes) {
    AdvertCodec parts = new AdvertCodec();
    Field.readAll(new WireReader(bytes)).forEach(parts::read);
    return parts.advert();
  }

  private Advert advert() {
    if (mode.isEmpty()) {
      return Advert.GONE;
    }
    if (radios.size() > MAX_RADIOS) {
      throw new Malformed("an advertisement of " + radios.size() + " interfaces");
    }
    links.sort(Advert.LINK_ORDER);
    return new Advert(
        mode,
        digest,
        name,
        layout,
        List.copyOf(aliases),
        List.copyOf(prefixes),
        List.copyOf(radios),
        List.copyOf(links),
        modeData,
        revision);
  }

  private void read(Field field) {
    WireReader in = field.reader();
    switch (field.type()) {
      case MODE -> {
        digest = (int) in.u32();
        mode = in.text(Math.min(in.remaining(), Names.MAX_BYTES));
      }
      case NAME -> name = in.text(Math.min(in.remaining(), Names.MAX_BYTES));
      case LAYOUT -> layout = in.u8() == 0 ? Layout.ETX_FF : Layout.ETX_FFETH;
      case RFC3626 -> layout = Layout.RFC3626;
      case ALIAS -> aliases.add(in.address());
      case PREFIX_V4 -> prefixes.add(Scope.of(in.prefix(false)));
      case PREFIX_V6 -> prefixes.add(new Scope(in.prefix(true), in.prefix(true)));
      case RADIO -> radios.add(readRadio(in));
      case LINK -> links.add(readLink(in));
      case REVISION -> revision = in.u8();
      case MODE_DATA -> modeData = field.value();
      default -> {}
    }
  }

  private static Radio readRadio(WireReader in) {
    int id = in.u16();
    int type = in.u8();
    int center = in.u16();
    int width = in.u16();
    int hardware = in.u16();
    int busy = in.u8();
    int flags = in.u8();
    long interfaceId = in.u64();
    return new Radio(
        id,
        type < TYPES.size() ? TYPES.get(type) : LinkType.WIRELESS,
        center == 0 || width == 0 ? null : new Channel(center, width),
        hardware,
        busy > 100 ? Radio.UNKNOWN : busy,
        (flags & REGION) != 0,
        (flags & PRIMARY) != 0,
        interfaceId == 0 ? null : new Address(true, 0xFE80L << 48, interfaceId));
  }

  private static Advert.Link readLink(WireReader in) {
    Address neighbor = in.address();
    int radio = in.u16();
    int neighborRadio = in.u16();
    Quality quality = Quality.read(in);
    int lq = in.u8();
    int nlq = in.u8();
    if (!quality.usable() || lq < Quality.MIN_USABLE || nlq < Quality.MIN_USABLE) {
      throw new Malformed("an advertised link that is unusable");
    }
    LinkMetrics metrics =
        in.hasMore()
            ? new LinkMetrics(
                lq,
                nlq,
                Math.max(100, in.u16()),
                in.u32() * 1000,
                (int) Math.min(Integer.MAX_VALUE, in.u32()),
                in.u32() * 1000)
            : new LinkMetrics(lq, nlq, 100, 0, 0, 0);
    return new Advert.Link(neighbor, radio, neighborRadio, quality, metrics);
  }
}
