/** @jsxImportSource hono/jsx */

import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { messageOf, UserError } from "../common/errors.ts";
import { BUSY_GAP_MS, collectGarbage } from "../common/garbage.ts";
import { ProblemPage } from "../views/problem.tsx";
import { backToThePage, ownHostOnly, sameSiteOnly, smallBodiesOnly, strictHeaders } from "./guards.ts";
import type { App, PageRequest } from "./request.ts";
import { actionRoutes } from "./routes/actions.tsx";
import { apiRoutes } from "./routes/api.ts";
import { assetRoutes } from "./routes/assets.ts";
import { beaconRoutes } from "./routes/beacon.tsx";
import { bearingRoutes } from "./routes/bearings.tsx";
import { bulletinRoutes } from "./routes/bulletins.tsx";
import { consoleRoutes } from "./routes/console.ts";
import { decodeRoutes } from "./routes/decode.tsx";
import { downloadRoutes } from "./routes/downloads.ts";
import { historyRoutes } from "./routes/history.tsx";
import { huntRoutes } from "./routes/hunt.tsx";
import { mapRoutes } from "./routes/map.tsx";
import { mapFileRoutes } from "./routes/maps.tsx";
import { moreRoutes } from "./routes/more.tsx";
import { recordingRoutes } from "./routes/recordings.tsx";
import { satelliteRoutes } from "./routes/satellites.tsx";
import { searchRoutes } from "./routes/search.tsx";
import { settingsRoutes } from "./routes/settings.tsx";
import { statusRoutes } from "./routes/status.tsx";
import type { Site } from "./site.ts";

const ROUTES = [
  assetRoutes,
  apiRoutes,
  statusRoutes,
  downloadRoutes,
  actionRoutes,
  beaconRoutes,
  bearingRoutes,
  bulletinRoutes,
  consoleRoutes,
  decodeRoutes,
  historyRoutes,
  huntRoutes,
  mapRoutes,
  mapFileRoutes,
  moreRoutes,
  recordingRoutes,
  satelliteRoutes,
  searchRoutes,
  settingsRoutes,
];

/** A browser gets a page with a way back, since the kiosk has no back button. Programs get one line. */
function problem(site: Site, visit: PageRequest, code: ContentfulStatusCode, message: string) {
  if (visit.req.path.startsWith("/api/")) return visit.json({ error: message }, code);
  if (!visit.req.header("accept")?.includes("text/html")) return visit.text(`${message}\n`, code);
  return visit.html(<ProblemPage frame={site.frame(visit)} message={message} />, code);
}

export function createApp(site: Site): App {
  const app: App = new Hono();
  app.use((_, next) => next().finally(() => setImmediate(collectGarbage, BUSY_GAP_MS)));
  app.use(strictHeaders);
  app.use(ownHostOnly(() => [site.options.host, ...site.runningCase.settings.allowedHosts]));
  app.use(sameSiteOnly);
  app.post("*", smallBodiesOnly, backToThePage);
  app.use((visit, next) => {
    // A stored copy of a quiet screen must never stand in for the live one.
    visit.header("Cache-Control", "no-store");
    return next();
  });
  for (const addRoutes of ROUTES) addRoutes(app, site);
  app.notFound((visit) => problem(site, visit, 404, "There is no such page."));
  app.onError((error, visit) => {
    if (error instanceof HTTPException) return problem(site, visit, error.status, error.message);
    if (error instanceof UserError) return problem(site, visit, 400, error.message);
    console.error(`safet: cannot answer ${visit.req.method} ${JSON.stringify(visit.req.path)}: ${messageOf(error)}`);
    return problem(site, visit, 500, `This page failed: ${messageOf(error)}`);
  });
  return app;
}
