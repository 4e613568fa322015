import { raw } from "hono/html";
import type { Child } from "hono/jsx";
import { setAsideLogs } from "../../station/backup/swap.ts";
import { JoinCodes } from "../../views/connect.tsx";
import { Board, StatusPage } from "../../views/status/board.tsx";
import { openNearby } from "../gate.tsx";
import { invitationFor } from "../invitation.ts";
import { mapDetail } from "../maps/map-file.ts";
import type { Pages } from "../pages.tsx";
import { type App, formOf, type PageRequest } from "../request.ts";
import type { LiveView } from "../screens.ts";

const BANNERS_ONLY: LiveView = { key: "", draw: () => "" };

export function statusRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const { log } = station.real.logbook;
  const neverRestored = pages.options.appliance && setAsideLogs(log.path).length === 0;
  const isNewCard = (): boolean => neverRestored && log.currentSearch === 1 && station.shown === station.real;

  /** Drawn once for each page, and not with every redraw. */
  function joinCodesFor(visit: PageRequest): Child {
    const invitation = invitationFor(visit, pages);
    return invitation?.hotspot && raw(<JoinCodes hotspot={invitation.hotspot} pin={invitation.pin} />);
  }

  app.get("/", openNearby, async (visit) => {
    const { mapPath } = station.settings.current;
    const detail = await mapDetail(mapPath);
    return pages.show(visit, <StatusPage detail={detail} joinCodes={joinCodesFor(visit)} isNewCard={isNewCard()} />);
  });

  pages.liveViews.set("board", (visit) => {
    const joinCodes = joinCodesFor(visit);
    return {
      key: joinCodes ? "board with codes" : "board",
      draw: (status) => <Board status={status} joinCodes={joinCodes} isNewCard={isNewCard()} />,
    };
  });

  app.get("/stream", openNearby, (visit) =>
    pages.screens.stream(visit, pages.liveViews.get(visit.req.query("view") ?? "")?.(visit) ?? BANNERS_ONLY),
  );

  app.post("/acknowledge", openNearby, async (visit) => {
    const { keys = "" } = await formOf(visit);
    station.acknowledge(keys.split(" "));
    return visit.redirect("/", 303);
  });
}
