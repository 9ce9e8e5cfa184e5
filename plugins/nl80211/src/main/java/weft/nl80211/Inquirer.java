package weft.nl80211;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.linux.libc.ErrnoException;
import weft.linux.netlink.Attributes;
import weft.linux.netlink.GenericFamily;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;
import weft.nl80211.Observation.Described;
import weft.nl80211.Observation.Survey;

/** Asks the drivers about the mesh's radios, round after round. Any question may block. */
final class Inquirer implements Runnable {
  /** What does not change while an interface exists, and when it may next be surveyed. */
  private static final class Card {
    final String phy;
    final boolean surveys;
    long dueNanos = System.nanoTime();

    Card(String phy, boolean surveys) {
      this.phy = phy;
      this.surveys = surveys;
    }
  }

  private final Options options;
  private final GenericFamily family;
  private final Sink sink;
  private final Consumer<Observation> answers;
  private final Map<Integer, Card> cards = new HashMap<>();
  private volatile @Nullable RuntimeException failure;

  Inquirer(Options options, GenericFamily family, Sink sink, Consumer<Observation> answers) {
    this.options = options;
    this.family = family;
    this.sink = sink;
    this.answers = answers;
  }

  /** Throws what has ended this inquirer, if anything has. */
  void rethrow() {
    RuntimeException ended = failure;
    if (ended != null) {
      throw ended;
    }
  }

  @Override
  public void run() {
    try (NetlinkSocket wifi = NetlinkSocket.open(NetlinkSocket.GENERIC);
        NetlinkSocket routes = NetlinkSocket.open(NetlinkSocket.ROUTE)) {
      while (true) {
        round(wifi, routes);
        Thread.sleep(options.interval().toMillis());
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException broken) {
      failure = broken;
    }
  }

  private void round(NetlinkSocket wifi, NetlinkSocket routes) {
    long askedNanos = System.nanoTime();
    Map<Integer, String> names = new HashMap<>();
    sink.radios().forEach(tuning -> names.put(tuning.index(), tuning.interfaceName()));
    cards.keySet().retainAll(names.keySet());
    List<Described> radios =
        dump(wifi, family.request(Wire.CMD_GET_INTERFACE), Wire::described).stream()
            .filter(radio -> names.containsKey(radio.index()))
            .toList();
    if (radios.isEmpty()) {
      return;
    }
    Map<Integer, Map<Address, String>> neighbors = NeighborTable.read(routes);
    for (Described radio : radios) {
      String name = names.getOrDefault(radio.index(), "");
      Card card = cards.computeIfAbsent(radio.index(), absent -> card(wifi, radio, name));
      answers.accept(
          new Observation.Polled(
              radio,
              card.phy,
              ask(wifi, about(Wire.CMD_GET_STATION, radio), Wire::station),
              neighbors.getOrDefault(radio.index(), Map.of()),
              askedNanos));
      if (card.surveys && radio.tune() != null && System.nanoTime() - card.dueNanos >= 0) {
        survey(wifi, radio, radio.tune().controlMhz(), card);
      }
    }
  }

  /** The entry is found by frequency, since not every driver flags the one in use. */
  private void survey(NetlinkSocket wifi, Described radio, int controlMhz, Card card) {
    long startNanos = System.nanoTime();
    Survey entry =
        ask(wifi, about(Wire.CMD_GET_SURVEY, radio), Wire::survey).stream()
            .filter(channel -> channel.frequencyMhz() == controlMhz)
            .findFirst()
            .orElse(null);
    long endNanos = System.nanoTime();
    Duration rest = options.restAfter(Duration.ofNanos(endNanos - startNanos));
    card.dueNanos = endNanos + rest.toNanos();
    answers.accept(
        new Observation.Surveyed(
            radio.index(), controlMhz, entry, endNanos, options.validFor().plus(rest)));
  }

  private Card card(NetlinkSocket wifi, Described radio, String name) {
    Request wiphy =
        family
            .request(Wire.CMD_GET_WIPHY)
            .u32(Wire.ATTR_WIPHY, radio.wiphy())
            .bytes(Wire.ATTR_SPLIT_WIPHY_DUMP, new byte[0]);
    String phy =
        ask(wifi, wiphy, part -> part.string(Wire.ATTR_WIPHY_NAME)).stream()
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse("phy" + radio.wiphy());
    return new Card(phy, options.surveys().allows(DriverName.of(name)));
  }

  private Request about(int command, Described radio) {
    return family.request(command).u32(Wire.ATTR_IFINDEX, radio.index());
  }

  /** A driver may lack an answer, be busy, or be gone by now; that leaves the figure unknown. */
  private <T> List<T> ask(NetlinkSocket wifi, Request request, Function<Attributes, T> reader) {
    try {
      return dump(wifi, request, reader);
    } catch (ErrnoException refused) {
      if (refused.errno() != ErrnoException.EOPNOTSUPP) {
        sink.count("nl80211.requests.refused");
      }
      return List.of();
    }
  }

  private static <T> List<T> dump(
      NetlinkSocket wifi, Request request, Function<Attributes, T> reader) {
    return wifi.dump(request, message -> reader.apply(GenericFamily.attributes(message)));
  }
}
