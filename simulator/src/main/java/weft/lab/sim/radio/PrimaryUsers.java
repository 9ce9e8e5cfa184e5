package weft.lab.sim.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.net.Channel;
import weft.core.time.Scheduler;
import weft.lab.sim.scenario.Field;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Point;
import weft.lab.sim.scenario.UserPlan;

/** The channels' rightful owners. While one is on, the radios that it covers receive nothing. */
public final class PrimaryUsers {
  private final List<Transceiver> radios;
  private final List<User> users = new ArrayList<>();

  /** {@code terrain} is null for written links. */
  public PrimaryUsers(Layout layout, @Nullable Terrain terrain, List<Transceiver> radios) {
    this.radios = radios;
    SplittableRandom random = Layout.Chance.PRIMARY_USERS.of(layout.seed());
    Field field = layout.scenario().field();
    List<Channel> channels =
        radios.stream()
            .flatMap(radio -> Stream.ofNullable(radio.port.channel()))
            .distinct()
            .sorted()
            .toList();
    for (UserPlan plan : layout.scenario().primaryUsers()) {
      for (int n = 0; field != null && terrain != null && n < plan.count(); n++) {
        Channel channel =
            Objects.requireNonNullElse(plan.channel(), channels.get(n % channels.size()));
        Point place = Objects.requireNonNullElse(plan.place(), field.anywhere(random));
        Predicate<Transceiver> covers =
            radio ->
                radio.sharesBand(channel) && terrain.of(radio).distanceTo(place) <= plan.range();
        users.add(new User(plan, () -> radios.stream().filter(covers).toList(), random.split()));
      }
      for (Transceiver radio : radios) {
        boolean named =
            plan.nodes().contains(UserPlan.ALL) || plan.nodes().contains(radio.port.node());
        if (named
            && (plan.channel() == null ? radio.wireless() : radio.sharesBand(plan.channel()))) {
          users.add(new User(plan, () -> List.of(radio), random.split()));
        }
      }
    }
    locate();
  }

  /** Finds the radios that each covers; nodes that move need this again. */
  public void locate() {
    for (Transceiver radio : radios) {
      radio.region = false;
      radio.primaryUsers = 0;
    }
    for (User user : users) {
      user.covered = user.coverage.get();
      for (Transceiver radio : user.covered) {
        radio.region |= user.plan.region();
        radio.primaryUsers += user.on ? 1 : 0;
      }
    }
  }

  /** Starts them as if they had always been switching: each is on by its share of the time. */
  public void start(Scheduler scheduler) {
    for (User user : users) {
      double on = user.plan.meanOn().toNanos();
      user.set(user.random.nextDouble() < on / (on + user.plan.meanOff().toNanos()), scheduler);
    }
  }

  private static final class User {
    private final UserPlan plan;
    private final Supplier<List<Transceiver>> coverage;
    private final RandomGenerator random;
    private List<Transceiver> covered = List.of();
    private boolean on;

    User(UserPlan plan, Supplier<List<Transceiver>> coverage, RandomGenerator random) {
      this.plan = plan;
      this.coverage = coverage;
      this.random = random;
    }

    void set(boolean active, Scheduler scheduler) {
      int change = Boolean.compare(active, on);
      covered.forEach(radio -> radio.primaryUsers += change);
      on = active;
      long mean = (on ? plan.meanOn() : plan.meanOff()).toNanos();
      scheduler
          .timer(() -> set(!on, scheduler))
          .after((long) (-StrictMath.log(1 - random.nextDouble()) * mean));
    }
  }
}
