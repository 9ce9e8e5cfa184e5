package weft.slca;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.report.Row;
import weft.core.time.Nanos;
import weft.slca.load.Loads;
import weft.slca.load.Meters;
import weft.slca.load.Usage;
import weft.slca.plan.Grant;
import weft.slca.plan.Plan;
import weft.slca.reservation.Book;
import weft.slca.reservation.Reservation;

/** The running mode: advertisements → plan → tables, and meters → advertisements. */
final class SlcaMode implements Mode {
  private static final String SHOW = "show reservations";

  private final ModeHost host;
  private final Originator originator;
  private final Planner planner;
  private final Tables tables;
  private final Admission admission;
  private final Meters meters = new Meters();
  private final Loads loads = new Loads();
  private final Usage usage = new Usage();
  private SlcaSettings settings;

  SlcaMode(ModeHost host, SlcaSettings settings) {
    this.host = host;
    this.settings = settings;
    originator = new Originator(host);
    planner =
        new Planner(
            host,
            settings.policy(),
            plan -> {
              host.forwardingChanged();
              originator.planned(plan);
            });
    tables = new Tables(host::ownScopes, meters);
    admission = new Admission(host, settings.policy(), originator);
    originator.configure(settings);
  }

  @Override
  public void meshChanged(MeshView view) {
    planner.meshChanged(view);
  }

  @Override
  public void contribute(Forwarding forwarding) {
    Plan plan = planner.plan();
    MeshView newest = planner.view();
    if (plan != null && newest != null) {
      tables.contribute(plan, newest, settings, forwarding);
    }
  }

  @Override
  public void traffic(TrafficSample sample) {
    Plan plan = planner.plan();
    long now = host.scheduler().now();
    Meters.Reading reading = meters.read(sample, now).orElse(null);
    if (plan == null || reading == null) {
      return;
    }
    List<Reservation> ending =
        plan.legs().stream().filter(Plan.Leg::first).map(Plan.Leg::reservation).toList();
    boolean idleChanged = usage.update(reading.rates(), ending, now);
    boolean loadChanged =
        loads.update(
            reading.rates(),
            plan.demand(),
            settings.policy().maxLoadPercent(),
            now,
            settings.loadHoldNanos());
    if (idleChanged || loadChanged) {
      originator.measured(loads.advertised(), usage.idle());
    }
    if (reading.moved()) {
      host.forwardingChanged();
    }
  }

  @Override
  public Set<String> commands() {
    return Set.of(SHOW, Admission.ADD, Admission.RENEW, Admission.REMOVE);
  }

  @Override
  public Report command(Request request) {
    Plan plan = planner.plan();
    return switch (request.command()) {
      case SHOW -> list(plan);
      case Admission.ADD -> admission.add(request, plan);
      case Admission.RENEW -> admission.renew(request, plan);
      case Admission.REMOVE -> admission.remove(request, plan);
      default -> Mode.super.command(request);
    };
  }

  private Report list(@Nullable Plan plan) {
    Report report = new Report();
    report.table("reservations");
    if (plan == null) {
      return report;
    }
    long now = host.scheduler().now();
    List<Supplier<Row>> rows = plan.grants().stream().map(grant -> row(plan, grant, now)).toList();
    report.table("reservations", () -> rows.stream().map(Supplier::get));
    return report;
  }

  /** Takes what changes now, and leaves the wording to the reader. */
  private Supplier<Row> row(Plan plan, Grant grant, long now) {
    Reservation.Key key = grant.reservation().key();
    Rate carried = usage.carried(key);
    Book.Entry own = originator.book().find(key).orElse(null);
    Book.Kind kind = own == null ? null : own.kind();
    Long ttl = own == null || kind != Book.Kind.LEASED ? null : own.endsAt() - now;
    long validNanos = plan.demand().expiries().getOrDefault(key, now) - now;
    return () ->
        Wording.describe(plan, grant, new Row())
            .rate("carried", carried)
            .put("kind", kind)
            .seconds("ttl", ttl)
            .detail("validSeconds", validNanos / Nanos.SECOND)
            .put(
                "problem",
                grant.state() == Grant.State.ACTIVE ? null : Wording.verdict(plan, grant));
  }

  @Override
  public void explain(Address address, Request request, Report report) {
    Plan plan = planner.plan();
    if (plan != null) {
      new Explanation(plan, report).write(address, request, host::resolve);
    }
  }

  @Override
  public void extend(Request request, Report report) {
    Plan plan = planner.plan();
    if (plan != null && request.command().equals("show status")) {
      report
          .facts()
          .put("reservations", plan.grants().size())
          .put(
              "reservationsInTrouble",
              plan.grants().stream().filter(grant -> grant.state() != Grant.State.ACTIVE).count());
    }
  }

  @Override
  public boolean reconfigure(ModePlugin.Setup setup) {
    if (!(setup instanceof SlcaSettings changed) || !changed.policy().equals(settings.policy())) {
      return false;
    }
    settings = changed;
    originator.configure(changed);
    host.forwardingChanged();
    return true;
  }
}
