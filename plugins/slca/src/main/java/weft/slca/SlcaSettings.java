package weft.slca;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.settings.Settings;
import weft.slca.bulletin.Bulletin;
import weft.slca.plan.Policy;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Terms;

/** The {@code slca} section; {@code reference.conf} says what each key does. */
record SlcaSettings(
    Policy policy,
    List<Terms> reservations,
    long lifetimeNanos,
    long loadHoldNanos,
    int meters,
    int dscp)
    implements ModePlugin.Setup {
  static SlcaSettings read(Settings section) {
    Policy policy =
        new Policy(
            section.integer("max-reservations", 1, Bulletin.MAX_RESERVATIONS),
            (int) Math.round(100 * section.number("load.max-share", 0, 1)));
    return new SlcaSettings(
        policy,
        reservations(section, policy),
        section.duration("lifetime", Duration.ofSeconds(3), Duration.ofHours(1)).toNanos(),
        section.duration("load.hold", Duration.ofSeconds(1), Duration.ofHours(1)).toNanos(),
        section.integer("load.meters", 1, 1000),
        section.integer("dscp", 0, 63));
  }

  private static List<Terms> reservations(Settings section, Policy policy) {
    List<Settings> entries = section.sections("reservations");
    if (entries.size() > policy.maxReservations()) {
      throw section.error(
          "reservations",
          entries.size()
              + " are more than the "
              + policy.maxReservations()
              + " that the mesh serves; remove some, or raise max-reservations on all nodes");
    }
    Map<Conversation, Terms> all = new LinkedHashMap<>();
    for (Settings entry : entries) {
      entry.allowOnly(Terms.KEYS);
      Terms terms = Terms.read(source(entry), Address::parse, 0);
      if (all.put(terms.conversation().canonical(), terms) != null) {
        throw entry.error(
            "to",
            terms.conversation() + " is reserved twice; keep one, which covers both directions");
      }
    }
    return List.copyOf(all.values());
  }

  private static Terms.Source source(Settings entry) {
    return new Terms.Source() {
      @Override
      public <T> T get(String name, Function<String, T> parser) {
        return entry.get(name, parser);
      }

      @Override
      public boolean has(String name) {
        return entry.has(name);
      }
    };
  }

  @Override
  public Traits traits() {
    return Traits.domain(Set.of(Traits.Measure.RATE), policy.parameters() + " balanced");
  }

  @Override
  public Mode start(ModeHost host) {
    return new SlcaMode(host, this);
  }
}
