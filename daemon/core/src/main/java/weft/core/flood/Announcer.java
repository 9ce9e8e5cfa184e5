package weft.core.flood;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Bytes;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;
import weft.core.time.Throttle;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.wire.Advert;
import weft.core.wire.AdvertCodec;
import weft.core.wire.AdvertDelta;
import weft.core.wire.AdvertPart;
import weft.core.wire.Layout;
import weft.core.wire.Message;

/**
 * Floods what this node says of itself: an advertisement for Weft nodes, and the same as TC, MID,
 * HNA and name if the mesh has olsrd. A lost link goes out at once, and any other change as soon as
 * the {@link Pacer} allows.
 */
public final class Announcer {
  private static final long VALIDITY = 20 * Nanos.MINUTE;
  private static final long REFRESH = VALIDITY / 2;

  /** The repeated TC vouches for the advertisement, so that need only be renewed before its end. */
  private static final long REFRESH_BESIDE_OLSRD = VALIDITY;

  /** Long enough for olsrd to miss two renewals. */
  private static final long NAME_VALIDITY = 3 * VALIDITY;

  static final long GOODBYE_VALIDITY = 30 * Nanos.SECOND;

  /**
   * olsrd computes no routes for a second after it last did, and then only when the next TC comes.
   */
  private static final long FOLLOW_UP = 1100 * Nanos.MILLISECOND;

  /** For this long after a link has come up, the nodes behind it are still learning the mesh. */
  private static final long LEARNING = 15 * Nanos.SECOND;

  private final Node node;
  private final Memory memory;
  private final Neighborhood neighborhood;
  private final Outlets outlets;
  private final Database database;
  private final Supplier<Advert> content;
  private final BiPredicate<Advert, Advert> movesRoutes;
  private final Pacer pacer;
  private final Timer review;
  private final Throttle reclaim;
  private final Timer periodic;
  private final Allowance rivalry = new Allowance(4);
  private final OlsrMessages olsr;
  private final CostRamp ramp;
  private final Fisheye fisheye = new Fisheye();
  private Advert told = Advert.GONE;
  private long version;
  private long versionAt;
  private long versionToBeat;
  private long grewAt = Nanos.LONG_AGO;
  private boolean besideOlsrd;
  private boolean linksAreBack;
  private boolean followUpDue;
  private boolean advertWanted;
  private boolean cutOff;
  private long newLinksSince = Nanos.NEVER;
  private long withheldAt = Nanos.NEVER;

  /**
   * {@code content} gives what there is to say now, and {@code movesRoutes} whether new figures
   * matter.
   */
  public Announcer(
      Node node,
      Memory memory,
      Neighborhood neighborhood,
      Outlets outlets,
      Database database,
      Supplier<Advert> content,
      BiPredicate<Advert, Advert> movesRoutes) {
    this.node = node;
    this.memory = memory;
    this.neighborhood = neighborhood;
    this.outlets = outlets;
    this.database = database;
    this.content = content;
    this.movesRoutes = movesRoutes;
    this.olsr = new OlsrMessages(node, memory, neighborhood);
    this.ramp = new CostRamp(node, database);
    Scheduler scheduler = node.scheduler();
    this.pacer = new Pacer(node, neighborhood, database);
    this.review = scheduler.timer(this::review);
    this.reclaim = new Throttle(scheduler, 3, () -> 10 * Nanos.SECOND, this::announce);
    this.periodic = scheduler.timer(this::announce);
  }

  /** What there is to say may have changed. */
  public void changed() {
    review.within(0);
  }

  /**
   * The routes are new. {@code anyCutOff} if a neighbour has a link but is not part of the mesh.
   */
  public void routesChanged(boolean anyCutOff) {
    if (anyCutOff && !cutOff) {
      changed();
    }
    cutOff = anyCutOff;
    if (withheldAt != Nanos.NEVER) {
      review.by(withheldAt + Pacer.MEMORY);
    }
  }

  /** A restarted node has all its links, and so can speak while it still learns the mesh. */
  public void linksAreBack() {
    if (!linksAreBack) {
      linksAreBack = true;
      changed();
    }
  }

  /** olsrd cannot ask for what it missed, so with any in the mesh the TC is repeated often. */
  public void setBesideOlsrd(boolean present) {
    if (present && !besideOlsrd) {
      meshGrew();
      followUpDue = true;
      periodic.within(node.jitter(Nanos.SECOND));
    }
    besideOlsrd = present;
  }

  /** Nodes that could not read this one's TCs now can. */
  public void layoutChanged() {
    if (besideOlsrd) {
      followUpDue = true;
      periodic.within(FOLLOW_UP);
    }
  }

  boolean besideOlsrd() {
    return besideOlsrd;
  }

  /** Some node has gained a link. */
  void meshGrew() {
    grewAt = node.now();
    fisheye.widen();
  }

  /** Whether a repeated message may still be news to an olsrd node. */
  boolean meshIsLearning() {
    return node.now() - grewAt < LEARNING;
  }

  /** A node has started, and cannot fetch this node's advertisement or name through olsrd. */
  void heardNewRun() {
    meshGrew();
    advertWanted = true;
  }

  /** Another node has flooded a changed advertisement of this size. */
  void heardChange(News news, int bytes) {
    pacer.heard(news, bytes);
  }

  /** An advertisement with this node's ID has come back, maybe from an earlier run. */
  void heardOwn(AdvertPart part) {
    if (part.run() == node.run() && !AdvertPart.newer(part.version(), version)) {
      return;
    }
    if (node.warmingUp() && part.count() == 1) {
      recallRates(AdvertCodec.decode(part.piece()));
    }
    if (!AdvertPart.newer(version, part.version())
        && AdvertPart.newer(part.version(), versionToBeat)) {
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
    nextVersion();
    for (int copy = 0; copy < 2; copy++) {
      flood(advertMessages(GOODBYE_VALIDITY), 0);
      flood(List.of(olsr.sayGoodbye(ansn())), 0);
      neighborhood.interfaces().forEach(MeshInterface::flush);
    }
    database.forget(node.id());
  }

  private boolean silent() {
    return !node.identified() || (node.warmingUp() && !linksAreBack) || node.settings().onDemand();
  }

  /** Floods what is due, and looks again when more may be. */
  private void review() {
    long now = node.now();
    Advert all = content.get();
    withheldAt = Nanos.NEVER;
    if (silent() || all.equals(told)) {
      newLinksSince = Nanos.NEVER;
      return;
    }
    Advert kept = told.withLinks(told.links().stream().filter(all::has).toList());
    boolean lost = kept.links().size() < told.links().size();
    News news = News.between(kept, all);
    long due = pacer.allowedAt(news);
    if (news == News.LINKS && !told.foreign()) {
      newLinksSince = Math.min(newLinksSince, now);
      due = cutOff ? Math.min(due, newLinksSince + pacer.longestCutOff()) : due;
      int newLinks = all.links().size() - kept.links().size();
      due = lost ? due : Math.max(due, newLinksSince + pacer.gather(newLinks));
    } else {
      newLinksSince = Nanos.NEVER;
    }
    if (due > now) {
      // A pause follows the mesh's floods, so it is reckoned again now and then.
      review.at(Math.min(due, now + Nanos.SECOND + node.jitter(Nanos.SECOND)));
      if (lost) {
        announce(kept);
      }
    } else if (news == News.DRIFT && !lost && !movesRoutes.test(told, all)) {
      withheldAt = now;
    } else if (!wanted().equals(told)) {
      pacer.sent(news, announce(wanted()));
      newLinksSince = Nanos.NEVER;
    }
  }

  private Advert wanted() {
    Advert advert = content.get();
    if (besideOlsrd && neighborhood.layout() != Layout.RFC3626) {
      ramp.start(told, advert);
    }
    return ramp.apply(advert);
  }

  private void announce() {
    if (!silent()) {
      announce(wanted());
    }
  }

  /** Gives the bytes that the advertisement took. */
  private int announce(Advert advert) {
    Advert before = told;
    long base = versionToBeat == 0 && database.version(node.id()) == version ? version : 0;
    boolean changed = !advert.equals(told);
    long refresh = besideOlsrd ? REFRESH_BESIDE_OLSRD : REFRESH;
    boolean renewed = changed || versionToBeat != 0 || node.now() - versionAt >= refresh * 3 / 4;
    if (advert.links().size() > told.links().size()) {
      meshGrew();
    }
    if (renewed) {
      told = advert;
      nextVersion();
      versionAt = node.now();
    }
    long interval = besideOlsrd ? node.settings().olsr().tcNanos() : REFRESH;
    boolean news = renewed || followUpDue;
    boolean inFull =
        news || !besideOlsrd || (advertWanted && fisheye.startsCycle(node.now(), interval));
    List<Message> messages = inFull ? storedAdvert(before, base) : new ArrayList<>();
    int bytes = messages.stream().mapToInt(Message::size).sum();
    if (changed) {
      pacer.heard(News.between(before, told), bytes);
    }
    if (besideOlsrd) {
      int ttl = news ? Fisheye.EVERYWHERE : fisheye.nextTtl(node.now(), interval);
      messages.addAll(olsr.announce(told, ansn(), ttl));
      messages.addAll(inFull ? olsr.name(told, NAME_VALIDITY) : List.of());
    }
    flood(messages, news || !besideOlsrd || meshIsLearning() ? 0 : Flooding.ROUTINE_DELAY);
    // What went out amid a change may have met relays that were not chosen yet.
    advertWanted = changed || (advertWanted && (news || !inFull));
    followUpDue = besideOlsrd && (changed || olsr.withdrawing());
    long pause = followUpDue ? FOLLOW_UP : interval - node.jitter(interval / 4);
    periodic.after(ramp.active() ? Math.min(pause, CostRamp.STEP_PAUSE) : pause);
    return bytes;
  }

  private List<Message> storedAdvert(Advert before, long base) {
    node.counters().count("advertisements.sent");
    AdvertDelta delta = delta(before, base).orElse(null);
    if (delta != null) {
      Message message = node.message(Message.WEFT_ADVERT, VALIDITY, 255, delta.encode());
      database.accept(message, delta);
      return new ArrayList<>(List.of(message));
    }
    List<Message> messages = new ArrayList<>(advertMessages(VALIDITY));
    for (Message message : messages) {
      database.accept(message, AdvertPart.decode(message.body()).orElseThrow());
    }
    return messages;
  }

  /** The nodes behind a new link may lack the base, so that news goes whole unless it is long. */
  private Optional<AdvertDelta> delta(Advert before, long base) {
    Bytes whole = AdvertCodec.encode(told);
    boolean joins = before.lacksALinkOf(told) && whole.length() < Message.FLOODED_BODY_LIMIT;
    return joins
            || base == 0
            || base == version
            || before.links().isEmpty()
            || besideOlsrd
            || !database.allUpToDate()
        ? Optional.empty()
        : AdvertDelta.between(node.run(), version, base, AdvertCodec.encode(before), whole);
  }

  private List<Message> advertMessages(long validity) {
    return AdvertPart.split(node.run(), version, AdvertCodec.encode(told)).stream()
        .map(part -> node.message(Message.WEFT_ADVERT, validity, 255, part.encode()))
        .toList();
  }

  private void nextVersion() {
    version = memory.nextVersion(versionToBeat);
    versionToBeat = 0;
  }

  private int ansn() {
    return (int) version & 0xFFFF;
  }

  private void flood(List<Message> messages, long delay) {
    for (MeshInterface local : outlets.get()) {
      messages.forEach(message -> local.flood(message, delay));
    }
  }
}
