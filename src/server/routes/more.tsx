import { resumableSearch } from "../../log/resume.ts";
import { ConnectPage } from "../../views/connect.tsx";
import { Health, HealthPage } from "../../views/health.tsx";
import { MorePage } from "../../views/more.tsx";
import { openNearby } from "../gate.tsx";
import { invitationFor } from "../invitation.ts";
import type { Pages } from "../pages.ts";
import type { App } from "../request.ts";

export function moreRoutes(app: App, pages: Pages): void {
  function canResume(): boolean {
    const { logbook } = pages.station.shown;
    return resumableSearch(logbook.log, logbook.now()) !== null;
  }
  const { real } = pages.station;

  app.get("/more", openNearby, (visit) =>
    visit.html(
      <MorePage frame={pages.frame(visit)} canResume={canResume()} drillCanStop={pages.station.drill.isOnScreen} />,
    ),
  );

  app.get("/connect", openNearby, (visit) =>
    visit.html(<ConnectPage frame={pages.frame(visit)} invitation={invitationFor(visit, pages)} />),
  );

  app.get("/health", openNearby, (visit) => visit.html(<HealthPage frame={pages.frame(visit)} diary={real.diary} />));
  app.post("/health/antenna", (visit) => {
    real.receiver.hearing("check antenna");
    return visit.redirect("/health", 303);
  });
  app.post("/health/normal", (visit) => {
    real.receiver.hearing("take as normal");
    return visit.redirect("/health", 303);
  });
  pages.liveViews.set("health", () => ({
    key: "health",
    draw: (status) => <Health status={status} diary={real.diary} />,
  }));
}
