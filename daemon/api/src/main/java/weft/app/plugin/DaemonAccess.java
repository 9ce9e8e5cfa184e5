package weft.app.plugin;

import weft.app.log.Subscription;
import weft.app.metrics.Figures;
import weft.core.report.Report;
import weft.core.report.Request;

/** A running daemon as its control socket and services see it. Never call it from its loop. */
public interface DaemonAccess {
  /** Carries out a command and waits for it; throws a {@link weft.core.report.Refusal}. */
  Report command(Request request);

  /** The events from now on, until the subscription is closed. */
  Subscription subscribe();

  /** The counters and gauges at this moment. */
  Figures figures();
}
