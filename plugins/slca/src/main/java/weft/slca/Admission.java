package weft.slca;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.mode.ModeHost;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.slca.bulletin.Bulletin;
import weft.slca.plan.Grant;
import weft.slca.plan.Plan;
import weft.slca.plan.Policy;
import weft.slca.reservation.Book;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

/** The {@code reserve} commands. Each checks everything before it changes anything. */
final class Admission {
  static final String ADD = "reserve add";
  static final String RENEW = "reserve renew";
  static final String REMOVE = "reserve remove";

  private static final List<String> ADD_ARGUMENTS =
      Stream.concat(Terms.KEYS.stream(), Stream.of("ttl", "idle", "force")).toList();
  private static final Duration LONGEST = Duration.ofDays(365);

  private final ModeHost host;
  private final Policy policy;
  private final Originator originator;

  Admission(ModeHost host, Policy policy, Originator originator) {
    this.host = host;
    this.policy = policy;
    this.originator = originator;
  }

  Report add(Request request, @Nullable Plan plan) {
    allowOnly(request, ADD_ARGUMENTS);
    long idleNanos = request.optional("idle", Admission::spanNanos).orElse(0L);
    Terms terms = Terms.read(source(request), host::resolve, (int) Math.ceil(idleNanos / 1e9));
    Optional<Long> ttlNanos = request.optional("ttl", Admission::spanNanos);
    boolean force = request.optional("force", Values::flag).orElse(false);
    if (plan == null) {
      throw Refusal.failed("this node knows no mesh yet; try again once it has a neighbour");
    }
    List<Reservation> all = known(plan);
    refuseRepeat(terms.conversation(), all, plan);
    Reservation draft = originator.book().draft(terms, all, host.random());
    List<Grant> before = plan.suppose(all);
    all.add(draft);
    Collections.sort(all);
    List<Grant> after = plan.suppose(all);
    Grant grant = after.get(all.indexOf(draft));
    refuseUnserved(plan, grant, force);
    originator.put(
        ttlNanos
            .map(ttl -> Book.Entry.leased(draft, ttl, host.scheduler().now()))
            .orElse(Book.Entry.standing(draft)));

    Report report = new Report();
    List<Reservation.Key> displaced = displaced(before, after);
    Wording.describe(plan, grant, report.facts())
        .put("fits", grant.state() == Grant.State.ACTIVE, "bandwidth", Wording.verdict(plan, grant))
        .put("displaces", displaced);
    if (ttlNanos.isPresent()) {
      report.facts().seconds("ttl", ttlNanos.get());
    } else {
      report.facts().detail("ttlSeconds", null);
    }
    return report;
  }

  Report renew(Request request, @Nullable Plan plan) {
    allowOnly(request, List.of("id", "ttl"));
    Optional<Long> asked = request.optional("ttl", Admission::spanNanos);
    Book.Entry entry = own(request, plan);
    if (asked.isEmpty() && entry.kind() == Book.Kind.STANDING) {
      throw Refusal.failed(
          "reservation "
              + entry.reservation().key()
              + " is standing and needs no renewal; give a ttl to make it end");
    }
    long ttlNanos = asked.orElse(entry.ttlNanos());
    originator.put(Book.Entry.leased(entry.reservation(), ttlNanos, host.scheduler().now()));
    Report report = new Report();
    report.facts().put("id", entry.reservation().key()).seconds("ttl", ttlNanos);
    return report;
  }

  Report remove(Request request, @Nullable Plan plan) {
    allowOnly(request, List.of("id"));
    Book.Entry entry = own(request, plan);
    originator.remove(entry);
    Report report = new Report();
    report
        .facts()
        .put("id", entry.reservation().key(), "removed", entry.reservation().key().toString());
    return report;
  }

  /** Sorted. This node's own come from its book, of which the plan may not know the latest. */
  private List<Reservation> known(Plan plan) {
    return Stream.concat(
            plan.demand().reservations().stream()
                .filter(other -> !other.key().originator().equals(host.self())),
            originator.book().entries().stream().map(Book.Entry::reservation))
        .sorted()
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static void refuseRepeat(Conversation conversation, List<Reservation> known, Plan plan) {
    for (Reservation other : known) {
      if (other.conversation().canonical().equals(conversation.canonical())) {
        throw Refusal.failed(
            conversation
                + " is already reserved as "
                + other.key()
                + " by "
                + Wording.name(plan.view().graph(), other.key().originator())
                + "; renew or remove that one");
      }
    }
  }

  private void refuseUnserved(Plan plan, Grant grant, boolean force) {
    String verdict = Wording.verdict(plan, grant);
    if (grant.state() == Grant.State.NO_PATH) {
      throw Refusal.failed(verdict + "; check the addresses against 'weft show routes'");
    }
    if (grant.state() == Grant.State.OVER_LIMIT) {
      throw Refusal.failed(
          "the mesh already serves "
              + policy.maxReservations()
              + " reservations (slca.max-reservations); remove one, or give this one a higher priority");
    }
    if (originator.book().entries().size() >= Bulletin.MAX_RESERVATIONS) {
      throw Refusal.failed(
          "a node can make "
              + Bulletin.MAX_RESERVATIONS
              + " reservations; remove one of this node's");
    }
    if (grant.state() == Grant.State.DEGRADED && !force) {
      throw Refusal.failed(
          grant.reservation().terms().rate()
              + " does not fit: "
              + verdict
              + "; ask for less, give a higher priority, or use --force");
    }
  }

  /** The reservations that were active and no longer are. */
  private static List<Reservation.Key> displaced(List<Grant> before, List<Grant> after) {
    Set<Reservation.Key> active =
        before.stream()
            .filter(grant -> grant.state() == Grant.State.ACTIVE)
            .map(grant -> grant.reservation().key())
            .collect(Collectors.toSet());
    return after.stream()
        .filter(grant -> grant.state() != Grant.State.ACTIVE)
        .map(grant -> grant.reservation().key())
        .filter(active::contains)
        .toList();
  }

  /** The reservation that a request names, if commands at this node may change it. */
  private Book.Entry own(Request request, @Nullable Plan plan) {
    Reservation.Key key =
        new Reservation.Key(host.self(), request.get("id", Reservation.Key::parseId));
    Book.Entry entry = originator.book().find(key).orElseThrow(() -> notOurs(key, plan));
    if (entry.kind() == Book.Kind.CONFIGURED) {
      throw Refusal.failed(
          "reservation "
              + key
              + " comes from the configuration file; edit slca.reservations and run 'weft reload'");
    }
    return entry;
  }

  private Refusal notOurs(Reservation.Key key, @Nullable Plan plan) {
    if (plan != null) {
      for (Reservation other : known(plan)) {
        if (other.key().id() == key.id()) {
          return Refusal.failed(
              "reservation "
                  + key
                  + " was made by "
                  + Wording.name(plan.view().graph(), other.key().originator())
                  + "; run this command there");
        }
      }
    }
    return Refusal.failed(
        "there is no reservation " + key + "; 'weft show reservations' lists them");
  }

  private static long spanNanos(String text) {
    Duration span = Values.duration(text);
    if (span.toSeconds() < 1 || span.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(
          text + " is out of range; write a time from 1 s to 365 days");
    }
    return span.toNanos();
  }

  private static void allowOnly(Request request, List<String> names) {
    for (String name : request.arguments().keySet()) {
      if (!names.contains(name)) {
        throw Refusal.usage(
            request.command() + " has no argument \"" + name + "\"; " + Spelling.cure(name, names));
      }
    }
  }

  private static Terms.Source source(Request request) {
    return new Terms.Source() {
      @Override
      public <T> T get(String name, Function<String, T> parser) {
        return request.get(name, parser);
      }

      @Override
      public boolean has(String name) {
        return request.arguments().containsKey(name);
      }
    };
  }
}
