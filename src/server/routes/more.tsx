import { resumableSearch } from "../../log/resume.ts";
import { ConnectPage } from "../../views/connect.tsx";
import { Health, HealthPage } from "../../views/health.tsx";
import { MorePage } from "../../views/more.tsx";
import { openNearby } from "../gate.tsx";
import { invitationFor } from "../invitation.ts";
import type { Pages } from "../pages.tsx";
import type { App } from "../request.ts";

export function moreRoutes(app: App, pages: Pages): void {
  const { real, drill } = pages.station;
  app.get("/more", openNearby, (visit) => {
    const { logbook } = pages.station.shown;
    const canResume = resumableSearch(logbook.log, logbook.now()) !== null;
    return pages.show(visit, <MorePage canResume={canResume} drillCanStop={drill.isOnScreen} />);
  });
  app.get("/connect", openNearby, (visit) =>
    pages.show(visit, <ConnectPage invitation={invitationFor(visit, pages)} />),
  );

  app.get("/health", openNearby, (visit) => pages.show(visit, <HealthPage diary={real.diary} />));
  app.post("/health/antenna", (visit) => {
    real.receiver.hearing("check antenna");
    return visit.redirect("/health", 303);
  });
  app.post("/health/normal", (visit) => {
    real.receiver.hearing("take as normal");
    return visit.redirect("/health", 303);
  });
  pages.addLiveView("health", (status) => <Health status={status} diary={real.diary} />);
}
