/** @jsxImportSource hono/jsx */

import { ConnectPage } from "../../views/connect.tsx";
import { Health, HealthPage } from "../../views/health.tsx";
import { MorePage } from "../../views/more.tsx";
import { invitationFor } from "../invitation.ts";
import type { Site } from "../pages.ts";
import type { App } from "../request.ts";

export function moreRoutes(app: App, site: Site): void {
  app.get("/more", (visit) =>
    visit.html(<MorePage frame={site.frame(visit)} drillCanStop={site.runningCase.drillCanStop} />),
  );

  app.get("/connect", (visit) =>
    visit.html(<ConnectPage frame={site.frame(visit)} invitation={invitationFor(visit, site)} />),
  );

  app.get("/health", (visit) => visit.html(<HealthPage frame={site.frame(visit)} />));
  site.liveViews.set("health", () => ({ key: "health", draw: (status) => String(<Health status={status} />) }));
}
