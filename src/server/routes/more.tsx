import { ConnectPage } from "../../views/connect.tsx";
import { Health, HealthPage } from "../../views/health.tsx";
import { MorePage } from "../../views/more.tsx";
import { openNearby } from "../gate.tsx";
import { invitationFor } from "../invitation.ts";
import type { Pages } from "../pages.ts";
import type { App } from "../request.ts";

export function moreRoutes(app: App, pages: Pages): void {
  app.get("/more", openNearby, (visit) =>
    visit.html(<MorePage frame={pages.frame(visit)} drillCanStop={pages.station.drill.isOnScreen} />),
  );

  app.get("/connect", openNearby, (visit) =>
    visit.html(<ConnectPage frame={pages.frame(visit)} invitation={invitationFor(visit, pages)} />),
  );

  app.get("/health", openNearby, (visit) => visit.html(<HealthPage frame={pages.frame(visit)} />));
  pages.liveViews.set("health", () => ({ key: "health", draw: (status) => <Health status={status} /> }));
}
