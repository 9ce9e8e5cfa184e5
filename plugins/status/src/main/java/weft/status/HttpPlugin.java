package weft.status;

import weft.status.facts.Reports;
import weft.status.page.StatusSite;
import weft.status.server.Site;

/** The status page, Prometheus metrics, the health routes and NetJSON. */
public final class HttpPlugin extends ListeningPlugin {
  /** For the ServiceLoader. */
  public HttpPlugin() {
    super("http");
  }

  @Override
  Site site(Reports reports) {
    return new StatusSite(reports);
  }
}
