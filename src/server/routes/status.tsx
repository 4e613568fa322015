import { raw } from "hono/html";
import type { Child } from "hono/jsx";
import { UserError } from "../../common/errors.ts";
import { JoinCodes } from "../../views/connect.tsx";
import { Board, StatusPage } from "../../views/status/board.tsx";
import { openNearby } from "../gate.tsx";
import { invitationFor } from "../invitation.ts";
import { mapDetail } from "../maps/map-file.ts";
import type { Pages } from "../pages.ts";
import { type App, formOf, isKiosk, type PageRequest } from "../request.ts";
import type { LiveView } from "../screens.ts";

const BANNERS_ONLY: LiveView = { key: "", draw: () => "" };

export function statusRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  /** Drawn once for each page, and not with every redraw. */
  function joinCodesFor(visit: PageRequest): Child {
    const invitation = invitationFor(visit, pages);
    return invitation?.hotspot && raw(<JoinCodes hotspot={invitation.hotspot} pin={invitation.pin} />);
  }

  app.get("/", openNearby, async (visit) => {
    const { mapPath } = station.settings.current;
    const detail = await mapDetail(mapPath);
    return visit.html(<StatusPage frame={pages.frame(visit)} detail={detail} joinCodes={joinCodesFor(visit)} />);
  });

  pages.liveViews.set("board", (visit) => {
    const joinCodes = joinCodesFor(visit);
    return {
      key: joinCodes ? "board with codes" : "board",
      draw: (status) => <Board status={status} joinCodes={joinCodes} />,
    };
  });

  app.get("/stream", openNearby, (visit) =>
    pages.screens.stream(visit, pages.liveViews.get(visit.req.query("view") ?? "")?.(visit) ?? BANNERS_ONLY),
  );

  app.post("/acknowledge", openNearby, async (visit) => {
    const { keys = "" } = await formOf(visit);
    station.shown.logbook.acknowledge(keys.split(" "));
    return visit.redirect("/", 303);
  });

  app.post("/clock", openNearby, async (visit) => {
    const { utcMs = "" } = await formOf(visit);
    if (!/^\d{13}$/.test(utcMs)) throw new UserError("request.badClock");
    // The kiosk's browser reads the very clock that is in doubt.
    if (station.clock.source === null && !isKiosk(visit)) station.clock.offer("phone", Number(utcMs));
    return visit.body(null, 204);
  });
}
