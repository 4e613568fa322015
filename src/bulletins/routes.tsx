import { coded } from "../common/coded.ts";
import { mistakesIn } from "../common/errors.ts";
import type { Logbook } from "../log/logbook.ts";
import { openNearby } from "../server/gate.tsx";
import { acceptedLanguages } from "../server/language.ts";
import type { Pages } from "../server/pages.tsx";
import type { PagePlugin } from "../server/plugin.ts";
import { type App, formOf, type PageRequest } from "../server/request.ts";
import { inBrief } from "../signals/cubesat/bulletin/bulletin.ts";
import { readCap } from "../signals/cubesat/bulletin/read-cap.ts";
import { say } from "../words/say.ts";
import { outlinesOf } from "./areas.ts";
import { BulletinBoard } from "./board.ts";
import { BulletinsPage } from "./pages.tsx";
import { type Reader, stateKey } from "./words.ts";

/** The language that was chosen on the page comes before the browser's. */
function readerOf(visit: PageRequest, logbook: Logbook): Reader {
  const languages = [visit.req.query("language") ?? "", ...acceptedLanguages(visit).slice(0, 20)].filter(Boolean);
  return { languages, nowUtcMs: logbook.now().utcMs };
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
    const reader = readerOf(visit, logbook);
    const [path, open] = [`/bulletins${new URL(visit.req.url).search}`, visit.req.query("open")];
    const list = BulletinBoard.of(logbook).list();
    return pages.show(visit, <BulletinsPage {...reader} list={list} open={open} path={path} />, status);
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
  isWanted({ station }) {
    const { showBulletins, signals } = station.settings.current;
    return showBulletins || signals.includes("cubesat") || BulletinBoard.of(station.real.logbook).list().length > 0;
  },
  menuItem: () => ({ href: "/bulletins", icon: "record", name: say("bulletins.title"), about: say("bulletins.about") }),
  drawMap({ station }, _status, _asked, visit) {
    const { logbook } = station.real;
    const list = BulletinBoard.of(logbook).list();
    const reader = readerOf(visit, logbook);
    return { outlines: outlinesOf(list, reader, station.whereabouts.position, visit.req.query("bulletin")) };
  },
};
