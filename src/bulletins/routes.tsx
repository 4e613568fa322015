import { parseAccept } from "hono/utils/accept";
import { coded } from "../common/coded.ts";
import { mistakesIn } from "../common/errors.ts";
import { openNearby } from "../server/gate.tsx";
import type { Pages } from "../server/pages.tsx";
import type { PagePlugin } from "../server/plugin.ts";
import type { App, PageRequest } from "../server/request.ts";
import { formOf } from "../server/request.ts";
import { inBrief } from "../signals/cubesat/bulletin/bulletin.ts";
import { readCap } from "../signals/cubesat/bulletin/read-cap.ts";
import { say } from "../words/say.ts";
import { outlinesOf } from "./areas.ts";
import { BulletinBoard } from "./board.ts";
import { BulletinsPage } from "./pages.tsx";
import { stateKey } from "./words.ts";

/** The one that was chosen on the page, then the browser's, most wanted first. */
function languagesOf(visit: PageRequest): string[] {
  const listed = parseAccept(visit.req.header("accept-language") ?? "").filter(({ q }) => q > 0);
  return [visit.req.query("language") ?? "", ...listed.slice(0, 20).map(({ type }) => type)].filter(Boolean);
}

function routes(app: App, pages: Pages): void {
  const { station } = pages;

  /** Returns a line for each alert, on how it stands. */
  function add(bytes: Uint8Array, name = say("bulletins.thatText")): string {
    return mistakesIn(coded("mistake.inFile", { path: inBrief(name, 80) }), () => {
      const board = BulletinBoard.of(station.real.logbook);
      const lines = readCap(bytes).map((bulletin) => {
        const headline = inBrief(bulletin.headline ?? bulletin.identifier ?? "", 60);
        const { state, endsNothing } = board.add(bulletin);
        return endsNothing
          ? say("bulletins.addedInVain", { headline })
          : say("bulletins.added", { headline, state: stateKey(state) });
      });
      return lines.concat(station.real.logbook.drill ? say("drill.bulletinsOnly") : []).join("\n");
    });
  }

  app.get("/bulletins", openNearby, (visit) => {
    const { logbook } = station.real;
    // Bulletins are real in a drill too, and so is the place that they are judged for.
    const status = { ...station.status(), position: station.whereabouts.position };
    const reader = { languages: languagesOf(visit), nowUtcMs: logbook.now().utcMs };
    const path = `/bulletins${new URL(visit.req.url).search}`;
    const list = BulletinBoard.of(logbook).list();
    return pages.show(
      visit,
      <BulletinsPage {...reader} list={list} open={visit.req.query("open")} path={path} />,
      status,
    );
  });

  app.post("/bulletins", async (visit) => {
    const form = await formOf(visit);
    add(Buffer.from(form.text ?? ""));
    return visit.redirect("/bulletins", 303);
  });

  // A file's own bytes, since it may be in any encoding, and larger than a form may be.
  app.put("/bulletins", async (visit) => visit.text(add(await visit.req.raw.bytes(), visit.req.query("name")), 201));
}

export const plugin: PagePlugin = {
  routes,
  menuItem: () => ({ href: "/bulletins", icon: "record", name: say("bulletins.title"), about: say("bulletins.about") }),
  drawMap({ station }, _status, _asked, visit) {
    const { logbook } = station.real;
    const list = BulletinBoard.of(logbook).list();
    const reader = { languages: languagesOf(visit), nowUtcMs: logbook.now().utcMs };
    return { outlines: outlinesOf(list, reader, station.whereabouts.position, visit.req.query("bulletin")) };
  },
};
