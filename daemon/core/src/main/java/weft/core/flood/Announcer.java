package weft.core.flood;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;
import weft.core.time.Throttle;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.wire.Advert;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertPart;
import weft.core.wire.Hna;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Names;
import weft.core.wire.Tc;
import weft.core.wire.TimeByte;

/**
 * Floods what this node says of itself: an advertisement for Weft nodes, and the same as TC, MID,
 * HNA and name if the mesh has olsrd. A change goes out as soon as the {@link Pacer} allows.
 */
public final class Announcer {
  private static final long REFRESH = 5 * Nanos.MINUTE;
  private static final long VALIDITY = 20 * Nanos.MINUTE;
  private static final long VALIDITY_BESIDE_OLSRD = 5 * Nanos.MINUTE;
  private static final long GOODBYE_VALIDITY = 30 * Nanos.SECOND;
  private static final int WITHDRAWALS = 3;

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Supplier<Advert> content;
  private final Pacer pacer;
  private final Throttle reclaim;
  private final Timer periodic;
  private final Allowance rivalry = new Allowance(4);
  private final Map<Prefix, Integer> withdrawnNetworks = new TreeMap<>();
  private final Map<Address, Integer> withdrawnAliases = new TreeMap<>();
  private Advert told = Advert.GONE;
  private long version;
  private long versionAt;
  private long versionToBeat;
  private boolean besideOlsrd;

  /** {@code content} gives what there is to say now. */
  public Announcer(
      Node node, Neighborhood neighborhood, Database database, Supplier<Advert> content) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.content = content;
    Scheduler scheduler = node.scheduler();
    this.pacer = new Pacer(node, neighborhood, database, this::announceChange);
    this.reclaim = new Throttle(scheduler, 3, () -> 10 * Nanos.SECOND, this::announce);
    this.periodic = scheduler.timer(this::announce);
  }

  /** A link has come, or a spare one has gone. */
  public void linksChanged() {
    pacer.request(Pacer.News.LINKS);
  }

  /** Something has changed that routes may depend on. */
  public void changed() {
    pacer.request(Pacer.News.URGENT);
  }

  /** Whether some neighbour has a link to this node but is not yet part of the mesh. */
  public void setCutOff(boolean any) {
    pacer.setCutOff(any);
  }

  /** The mode has something new to say. */
  public void modeDataChanged() {
    pacer.request(Pacer.News.MODE_DATA);
  }

  /** A measurement has moved. */
  public void drifted() {
    pacer.request(Pacer.News.DRIFT);
  }

  /** olsrd cannot ask for what it missed, so with any in the mesh everything is repeated often. */
  public void setBesideOlsrd(boolean present) {
    if (present && !besideOlsrd) {
      periodic.within(node.jitter(Nanos.SECOND));
    }
    besideOlsrd = present;
  }

  boolean besideOlsrd() {
    return besideOlsrd;
  }

  /** Another node has flooded a changed advertisement of this size. */
  void heardChange(int bytes) {
    pacer.heard(bytes);
  }

  /** An advertisement with this node's ID has come back, maybe from an earlier run. */
  void heardOwn(AdvertPart part) {
    if (part.run() == node.run()) {
      return;
    }
    if (node.warmingUp() && part.count() == 1) {
      recallRates(AdvertCodec.decode(part.piece()));
    }
    if (part.version() >= version && part.version() > versionToBeat) {
      versionToBeat = part.version();
      reclaim.request();
      if (!rivalry.take(node.now(), Nanos.MINUTE)) {
        node.notices()
            .warn(
                "duplicate-router-id",
                "another node uses the router ID "
                    + node.id()
                    + "; give each node its own address");
      }
    }
  }

  private void recallRates(Advert earlier) {
    for (Link link : neighborhood.links()) {
      earlier.links().stream()
          .filter(old -> old.neighbor().equals(link.neighbor()) && old.radio() == link.local().id())
          .forEach(old -> link.recallRate(old.metrics().rateBps()));
    }
  }

  /** Erases this node from every database, Weft's and olsrd's. */
  public void sayGoodbye() {
    if (!node.identified() || (told.foreign() && !node.warmingUp())) {
      return;
    }
    told = Advert.GONE;
    version = node.memory().nextVersion(versionToBeat);
    for (int copy = 0; copy < 2; copy++) {
      advertMessages(GOODBYE_VALIDITY).forEach(this::flood);
      flood(Message.LQ_TC, GOODBYE_VALIDITY, Tc.goodbye(ansn()).encode());
      neighborhood.interfaces().forEach(MeshInterface::flush);
    }
    database.forget(node.id());
  }

  private boolean silent() {
    return !node.identified() || node.warmingUp() || node.settings().onDemand();
  }

  private void announceChange() {
    if (!silent() && !content.get().equals(told)) {
      announce();
    }
  }

  private void announce() {
    if (silent()) {
      return;
    }
    Advert advert = content.get();
    boolean changed = !advert.equals(told);
    if (changed || versionToBeat >= version || node.now() - versionAt > REFRESH / 2) {
      noteWithdrawals(told.v4Prefixes(), advert.v4Prefixes(), withdrawnNetworks);
      noteWithdrawals(told.aliases(), advert.aliases(), withdrawnAliases);
      told = advert;
      version = node.memory().nextVersion(versionToBeat);
      versionAt = node.now();
    }
    node.counters().count("advertisements.sent");
    int bytes = 0;
    for (Message message : advertMessages(VALIDITY)) {
      bytes += message.size();
      database.accept(message, AdvertPart.decode(message.body()).orElseThrow());
      flood(message);
    }
    if (changed) {
      pacer.sent(bytes);
    }
    if (besideOlsrd) {
      floodOlsrMessages(VALIDITY_BESIDE_OLSRD);
    } else {
      withdrawnNetworks.clear();
      withdrawnAliases.clear();
    }
    long interval = besideOlsrd ? node.settings().olsr().tcNanos() : REFRESH;
    periodic.after(interval - node.jitter(interval / 4));
  }

  private List<Message> advertMessages(long validity) {
    return AdvertPart.split(node.run(), version, AdvertCodec.encode(told)).stream()
        .map(part -> node.message(Message.WEFT_ADVERT, validity, 255, part.encode()))
        .toList();
  }

  private void floodOlsrMessages(long validity) {
    Tc.split(ansn(), told.edges()).forEach(tc -> flood(Message.LQ_TC, validity, tc.encode()));
    Mid.split(told.aliases()).forEach(mid -> flood(Message.MID, validity, mid.encode()));
    Hna.split(told.v4Prefixes()).forEach(hna -> flood(Message.HNA, validity, hna.encode()));
    if (!told.name().isEmpty()) {
      flood(
          Message.NAMES,
          validity,
          new Names(List.of(new Names.HostName(node.id(), told.name()))).encode());
    }
    // olsrd keeps an entry that is merely left out; only a short validity ends it.
    Mid.split(due(withdrawnAliases))
        .forEach(mid -> flood(Message.MID, TimeByte.MIN_NANOS, mid.encode()));
    Hna.split(due(withdrawnNetworks))
        .forEach(hna -> flood(Message.HNA, TimeByte.MIN_NANOS, hna.encode()));
  }

  private static <T> void noteWithdrawals(
      List<T> before, List<T> after, Map<T, Integer> withdrawn) {
    before.forEach(entry -> withdrawn.put(entry, WITHDRAWALS));
    after.forEach(withdrawn::remove);
  }

  private static <T> List<T> due(Map<T, Integer> withdrawn) {
    List<T> due = List.copyOf(withdrawn.keySet());
    withdrawn.replaceAll((entry, left) -> left - 1);
    withdrawn.values().removeIf(left -> left == 0);
    return due;
  }

  private int ansn() {
    return (int) version & 0xFFFF;
  }

  private void flood(int type, long validity, Bytes body) {
    flood(node.message(type, validity, 255, body));
  }

  private void flood(Message message) {
    neighborhood.outlets().forEach(local -> local.flood(message, 0));
  }
}
