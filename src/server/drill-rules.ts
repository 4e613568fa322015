// What each request that changes something does during a drill.

import type { MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import { parsePosition } from "../input/position.ts";
import { openToAll } from "./gate.tsx";
import type { Pages } from "./pages.tsx";
import { type App, formOf, Refusal, type ServerEnv } from "./request.ts";
import { hunterKey } from "./viewer.ts";

/**
 * `shown`: acts on what the screen shows, which in a drill is the drill's own. So its page must have been drawn on the same
 * side of the drill's start or end.
 * `always`: is the same in a drill, since it brings real news or changes nothing that is kept.
 * `refused`: would change the real station. So is any route that is not listed.
 */
type DrillRule = "shown" | "always" | "refused";

/** By a route's path, without its patterns. */
const DRILL_RULES: Record<string, DrillRule> = {
  "/acknowledge": "shown",
  "/bearings": "shown",
  "/bearings/reinstate": "shown",
  "/bearings/strike": "shown",
  "/closing": "shown",
  "/closing/found": "shown",
  "/decode/forget": "shown",
  "/decode/restore": "shown",
  "/drill/debrief": "shown",
  "/go": "shown",
  "/go/pasted": "shown",
  "/history/stick": "shown",
  "/hunt/hold": "shown",
  "/hunt/join": "shown",
  "/hunt/part": "shown",
  "/map/place": "shown",
  "/position": "shown",
  "/position/answer": "shown",
  "/recordings/band": "shown",
  "/roll-call": "shown",
  "/roll-call/end": "shown",
  "/roll-call/entry": "shown",
  "/roll-call/off": "shown",
  "/roll-call/use": "shown",
  "/search/:id": "shown",
  "/search/new": "shown",
  "/search/resume": "shown",

  "/backup/stick": "always",
  "/bulletins": "always",
  "/clock": "always",
  "/decode": "always",
  "/drill": "always",
  "/drill/aim": "always",
  "/drill/cancelled": "always",
  "/drill/crew": "always",
  "/drill/hangar": "always",
  "/drill/hunt": "always",
  "/drill/overboard": "always",
  "/drill/stop": "always",
  "/health/antenna": "always",
  "/hunt/release": "always",
  "/hunt/sweep": "always",
  "/phone/fix": "always",
  "/phone/stop": "always",
  "/recordings/band/stop": "always",
  "/recordings/scan": "always",
  "/recordings/scan/stop": "always",
  "/recordings/upload": "always",
  "/unlock": "always",

  "/backup": "refused",
  "/backup/restore": "refused",
  "/clock/correct": "refused",
  // A rescue centre's alert is real, and the drill's search would swallow it.
  "/decode/expect": "refused",
  "/expected": "refused",
  "/health/normal": "refused",
  "/maps": "refused",
  "/passes": "refused",
  "/phone/lend": "refused",
  "/roll-call/forget": "refused",
  "/roll-call/keep": "refused",
  "/roll-call/restore": "refused",
  "/settings": "refused",
  "/welcome": "refused",
};

export const drillRuleOf = (routePath: string): DrillRule | undefined => DRILL_RULES[routePath.replace(/\{.*?\}/g, "")];

/** A whole run that is a drill cannot be stopped, and its settings are its user's own choice, so nothing is refused there. */
export function addDrillRules(app: App, { station }: Pages): void {
  const obey: MiddlewareHandler<ServerEnv> = async (visit, next) => {
    const route = matchedRoutes(visit).find(({ path }) => path !== "/*");
    const rule = route && (drillRuleOf(route.path) ?? "refused");
    if (rule === "refused" && station.drill.isOnScreen) throw new Refusal(409, "drill.stopFirst");
    if (rule === "shown") {
      // A form that is redrawn live, or sent with no script, says for itself.
      const drawnIn = (await formOf(visit)).drill ?? visit.req.header("x-drill");
      const drill = String(station.shown.logbook.drill);
      if (drawnIn !== undefined && drawnIn !== drill) throw new Refusal(409, "drill.changed", { drill });
    }
    await next();
  };
  app.on(["POST", "PUT"], "*", openToAll, obey);

  app.post("/position", async (visit, next) => {
    const { drill } = station;
    if (!drill.isOnScreen) {
      drill.place = null;
      return next();
    }
    const place = parsePosition((await formOf(visit)).position ?? "");
    if (drill.practice) drill.practice.join(hunterKey(visit)).walkTo(place);
    else drill.place = place;
    station.onChange.tell();
    return visit.redirect("/map", 303);
  });
}
