/** @jsxImportSource hono/jsx */
import { Board, StatusPage } from "../../views/status/board.tsx";
import { badRequest } from "../query.ts";
import type { LiveView } from "../screens.ts";
import type { Site } from "../site.ts";
import { type App, formOf, isKiosk } from "../visitor.ts";

const BANNERS_ONLY: LiveView = { key: "", draw: () => "" };

export function statusRoutes(app: App, site: Site): void {
  const { instrument } = site;

  app.get("/", (visit) => visit.html(<StatusPage frame={site.frame(visit)} />));
  site.liveViews.set("board", () => ({ key: "board", draw: (status) => String(<Board status={status} />) }));

  app.get("/stream", (visit) =>
    site.screens.stream(visit, site.liveViews.get(visit.req.query("view") ?? "")?.(visit) ?? BANNERS_ONLY),
  );

  app.post("/acknowledge", async (visit) => {
    const { keys = "" } = await formOf(visit);
    instrument.station.acknowledge(keys.split(" "));
    return visit.req.header("hx-request") ? visit.body(null, 204) : visit.redirect("/", 303);
  });

  app.post("/clock", async (visit) => {
    const { utcMs = "" } = await formOf(visit);
    if (!/^\d{13}$/.test(utcMs)) throw badRequest('"utcMs" must be the milliseconds since 1970.');
    // The kiosk's browser reads the very clock that is in doubt.
    if (instrument.clock.source === null && !isKiosk(visit)) instrument.clock.offer("phone", Number(utcMs));
    return visit.body(null, 204);
  });
}
