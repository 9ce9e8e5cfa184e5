package weft.status;

import weft.status.facts.Reports;
import weft.status.olsrd.InfoSite;
import weft.status.olsrd.TxtInfo;
import weft.status.server.Site;

/** What olsrd's txtinfo plugin serves. */
public final class TxtInfoPlugin extends ListeningPlugin {
  /** For the ServiceLoader. */
  public TxtInfoPlugin() {
    super("txtinfo");
  }

  @Override
  Site site(Reports reports) {
    return new InfoSite(reports, new TxtInfo());
  }
}
