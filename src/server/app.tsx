import { Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { faultOf, UserError } from "../common/errors.ts";
import { BUSY_GAP_MS, collectGarbage } from "../common/garbage.ts";
import { ProblemPage } from "../views/problem.tsx";
import { ENGLISH, errorWords, inLanguage, say } from "../words/say.ts";
import { PinWanted } from "./access.ts";
import { addDrillRules } from "./drill-rules.ts";
import { addGate, pinPage } from "./gate.tsx";
import {
  backToThePage,
  ownHostOnly,
  redirectsForScripts,
  sameSiteOnly,
  smallBodiesOnly,
  strictHeaders,
} from "./guards.ts";
import { inReadersLanguage } from "./language.ts";
import type { Pages } from "./pages.tsx";
import { PAGE_PLUGINS } from "./plugin.ts";
import { type App, type PageRequest, Refusal, wantsPage } from "./request.ts";
import { actionRoutes } from "./routes/actions.tsx";
import { apiRoutes } from "./routes/api.ts";
import { assetRoutes } from "./routes/assets.ts";
import { backupRoutes } from "./routes/backup.tsx";
import { beaconRoutes } from "./routes/beacon.tsx";
import { bearingRoutes } from "./routes/bearings.tsx";
import { clockRoutes } from "./routes/clock.tsx";
import { closingRoutes } from "./routes/closing.tsx";
import { consoleRoutes } from "./routes/console.ts";
import { decodeRoutes } from "./routes/decode.tsx";
import { downloadRoutes } from "./routes/downloads.ts";
import { drillRoutes } from "./routes/drill.tsx";
import { goRoutes } from "./routes/go.tsx";
import { historyRoutes } from "./routes/history.tsx";
import { huntRoutes } from "./routes/hunt.tsx";
import { joinRoutes } from "./routes/join.tsx";
import { mapRoutes } from "./routes/map.tsx";
import { mapFileRoutes } from "./routes/maps.tsx";
import { moreRoutes } from "./routes/more.tsx";
import { phoneRoutes } from "./routes/phone.tsx";
import { recordingRoutes } from "./routes/recordings.tsx";
import { rollCallRoutes } from "./routes/roll-call.tsx";
import { searchRoutes } from "./routes/search.tsx";
import { settingsRoutes } from "./routes/settings.tsx";
import { statusRoutes } from "./routes/status.tsx";
import { sweepRoutes } from "./routes/sweep.ts";

const ROUTES = [
  assetRoutes,
  apiRoutes,
  statusRoutes,
  downloadRoutes,
  drillRoutes,
  actionRoutes,
  backupRoutes,
  beaconRoutes,
  bearingRoutes,
  clockRoutes,
  closingRoutes,
  consoleRoutes,
  decodeRoutes,
  goRoutes,
  historyRoutes,
  huntRoutes,
  joinRoutes,
  mapRoutes,
  mapFileRoutes,
  moreRoutes,
  phoneRoutes,
  recordingRoutes,
  rollCallRoutes,
  searchRoutes,
  settingsRoutes,
  sweepRoutes,
];

/** A browser gets a page with a way back, since the kiosk has no back button. Programs get one line. */
function problem(pages: Pages, visit: PageRequest, code: ContentfulStatusCode, message: string) {
  visit.status(code);
  if (visit.req.path.startsWith("/api/")) return visit.json({ error: message });
  // The page has the banners on it.
  if (!wantsPage(visit) || !pages.access.mayLook(visit)) return visit.text(`${message}\n`);
  return pages.show(visit, <ProblemPage message={message} />);
}

export function createApp(pages: Pages): App {
  const app: App = new Hono();
  app.use((_, next) => next().finally(() => setImmediate(collectGarbage, BUSY_GAP_MS)));
  app.use(inReadersLanguage(pages.station.settings));
  app.use(strictHeaders);
  app.use(ownHostOnly(() => [pages.options.host, ...pages.station.settings.current.allowedHosts]));
  app.use(sameSiteOnly);
  app.post("*", smallBodiesOnly, backToThePage, redirectsForScripts);
  app.use((visit, next) => {
    // A stored copy of a quiet screen must never stand in for the live one.
    visit.header("Cache-Control", "no-store");
    return next();
  });
  addGate(app, pages);
  addDrillRules(app, pages);
  for (const { routes } of PAGE_PLUGINS) routes(app, pages);
  for (const addRoutes of ROUTES) addRoutes(app, pages);
  app.notFound((visit) => problem(pages, visit, 404, say("request.noPage")));
  app.onError((error, visit) => {
    if (error instanceof PinWanted) {
      // Tells a page's script to ask for it.
      visit.header("X-Pin-Wanted", "true");
      if (wantsPage(visit)) return pinPage(visit, error);
    }
    if (error instanceof UserError)
      return problem(pages, visit, error instanceof Refusal ? error.status : 400, errorWords(error));
    const cause = inLanguage(ENGLISH, () => errorWords(error));
    console.error(`safet: cannot answer ${visit.req.method} ${JSON.stringify(visit.req.path)}: ${cause}`);
    return problem(pages, visit, 500, say("request.failed", { fault: faultOf(error) }));
  });
  return app;
}
