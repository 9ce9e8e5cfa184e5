package weft.status;

import weft.status.facts.Reports;
import weft.status.olsrd.InfoSite;
import weft.status.olsrd.JsonInfo;
import weft.status.server.Site;

/** What olsrd's jsoninfo plugin serves. */
public final class JsonInfoPlugin extends ListeningPlugin {
  /** For the ServiceLoader. */
  public JsonInfoPlugin() {
    super("jsoninfo");
  }

  @Override
  Site site(Reports reports) {
    return new InfoSite(reports, new JsonInfo());
  }
}
