package weft.samer;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Forwarding;
import weft.core.mode.LocalLink;
import weft.core.mode.LocalRadio;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.Replanner;
import weft.core.net.Address;
import weft.core.net.LinkType;
import weft.core.net.Radio;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.samer.choice.Groups;
import weft.samer.choice.Outlets;
import weft.samer.choice.OwnTraffic;
import weft.samer.mesh.Bounds;
import weft.samer.mesh.Plan;
import weft.samer.metric.Advertiser;

/**
 * Drives both time scales. The plan is computed off the router's thread whenever the advertised
 * mesh changes; the choice is made on it, at every tick and at once when a link is lost.
 */
final class SamerMode implements Mode {
  /** Sources get this long to deliver their first readings. */
  private static final long FIRST_CHECK_NANOS = 5 * Nanos.SECOND;

  private final SamerSettings settings;
  private final ModeHost host;
  private final OwnTraffic traffic = new OwnTraffic();
  private final Advertiser advertiser;
  private final Groups v4;
  private final Groups v6;
  private final Replanner replanner;
  private final Timer tick;
  private final Timer sourceCheck;
  private @Nullable MeshView view;
  private @Nullable Plan plan;

  private int lastGroup;

  SamerMode(SamerSettings settings, ModeHost host) {
    this.settings = settings;
    this.host = host;
    advertiser = new Advertiser(settings.pace());
    double gain = settings.bounds().sidestepGain();
    boolean sharedAir = settings.bounds().sharedAir();
    v4 =
        new Groups(
            new Outlets(false, settings.blockWeights(), traffic, sharedAir), gain, this::newGroup);
    v6 =
        new Groups(
            new Outlets(true, settings.blockWeights(), traffic, sharedAir), gain, this::newGroup);
    replanner = new Replanner(host, this::replan);
    tick = host.scheduler().timer(this::tick);
    tick.after(settings.choiceNanos());
    sourceCheck = host.scheduler().timer(this::checkSources);
    sourceCheck.after(FIRST_CHECK_NANOS);
  }

  private int newGroup() {
    return ++lastGroup;
  }

  @Override
  public void meshChanged(MeshView changed) {
    view = changed;
    choose(false);
    replanner.request();
  }

  private void replan() {
    MeshView mesh = Objects.requireNonNull(view);
    Plan last = plan;
    Bounds bounds = settings.bounds();
    replanner.offload(() -> Plan.of(mesh, bounds, last), this::adopt);
  }

  private void adopt(Plan next) {
    Plan last = plan;
    plan = next;
    if (next.v4Links().malformed() > (last == null ? 0 : last.v4Links().malformed())) {
      host.counters().count("samer.advertisements.malformed");
    }
    if (last == null || !last.routes().equals(next.routes())) {
      host.counters().count("samer.mesh.changes");
      v4.adopt(next.routes().stream().filter(route -> !route.key().v6()).toList());
      v6.adopt(next.routes().stream().filter(route -> route.key().v6()).toList());
      choose(true);
      host.forwardingChanged();
    }
  }

  @Override
  public void neighborhoodChanged() {
    choose(false);
  }

  @Override
  public void traffic(TrafficSample sample) {
    traffic.count(host.scheduler().now(), sample);
  }

  private void tick() {
    tick.after(settings.choiceNanos());
    choose(false);
    Set<Address> held = new HashSet<>(v4.sidesteps());
    held.addAll(v6.sidesteps());
    advertiser
        .observe(host.scheduler().now(), v4.outlets().shares(held), v4.outlets().oneAir())
        .ifPresent(
            advertisement -> {
              host.counters().count("samer.advertisements.sent");
              host.advertise(advertisement.encode());
            });
  }

  private void choose(boolean newPlan) {
    MeshView mesh = view;
    if (mesh == null) {
      return;
    }
    List<LocalLink> links = host.links();
    List<LocalRadio> radios = host.radios();
    boolean anyV6 = plan != null && plan.v6Links() != null;
    for (Groups family : anyV6 || newPlan ? List.of(v4, v6) : List.of(v4)) {
      // Without IPv6 prefixes its links are not followed, so none may be left behind.
      List<LocalLink> followed = anyV6 || family.equals(v4) ? links : List.of();
      boolean due = family.outlets().read(mesh, followed, radios) || newPlan || !family.atRest();
      if (due && family.choose(host.scheduler().now())) {
        host.counters().count("samer.choice.changes");
        host.forwardingChanged();
      }
    }
  }

  @Override
  public void contribute(Forwarding forwarding) {
    v4.contribute(forwarding);
    v6.contribute(forwarding);
  }

  private List<String> unsensed() {
    return host.radios().stream()
        .filter(local -> local.radio().type() == LinkType.WIRELESS)
        .filter(local -> local.radio().busyPercent() == Radio.UNKNOWN)
        .map(LocalRadio::interfaceName)
        .sorted()
        .toList();
  }

  private void checkSources() {
    sourceCheck.after(Nanos.MINUTE);
    List<String> unsensed = unsensed();
    if (!unsensed.isEmpty()) {
      host.notices()
          .warn(
              "no-spectrum-source",
              "no source reports the busy time of "
                  + String.join(", ", unsensed)
                  + ", so SAMER sees its own traffic there but no other user of the channel;"
                  + " configure a spectrum source or feed \"weft spectrum report\"");
    }
  }

  @Override
  public void explain(Address address, Request request, Report report) {
    report.facts().put("metric", "PSA");
    addLack(report);
    if (plan != null) {
      Explanation explanation =
          new Explanation(plan, settings.bounds(), (address.v6() ? v6 : v4).snapshot());
      report.later(same -> explanation.of(address, same));
    }
  }

  @Override
  public void extend(Request request, Report report) {
    if (request.command().equals("show status")) {
      addLack(report);
    } else if (request.command().equals("show routes") && plan != null) {
      Explanation four = new Explanation(plan, settings.bounds(), v4.snapshot());
      Explanation six = new Explanation(plan, settings.bounds(), v6.snapshot());
      report.table("candidates", () -> Stream.concat(four.candidates(), six.candidates()));
    }
  }

  private void addLack(Report report) {
    List<String> unsensed = unsensed();
    if (unsensed.isEmpty()) {
      report.facts().detail("noBusyReading", unsensed);
    } else {
      report.facts().put("noBusyReading", unsensed);
    }
  }
}
