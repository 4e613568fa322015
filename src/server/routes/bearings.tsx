import { declinationDeg } from "../../common/declination.ts";
import { UserError } from "../../common/errors.ts";
import { round } from "../../common/numbers.ts";
import type { Position } from "../../common/position.ts";
import { parseBearing } from "../../input/bearing.ts";
import { parsePosition } from "../../input/position.ts";
import { bearingsCsv } from "../../outputs/exports/bearings.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { isFresh } from "../../station/whereabouts.ts";
import { type BearingTaken, METHODS, type Method, TARGET } from "../../tracking/hunt/events.ts";
import { BearingsPage } from "../../views/hunt/bearings.tsx";
import { bearingWords } from "../../words/events/hunt.ts";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { type App, formOf, type PageRequest, Refusal, type Typed, wholeNumber } from "../request.ts";

export function bearingRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const hunts = () => station.shown.logbook.tracker.hunts.all();

  function trueBearing(form: Typed, from: Position): Pick<BearingTaken, "bearingDeg" | "declinationDeg"> {
    const typed = parseBearing(form.bearing ?? "");
    const north = typed.north ?? form.north;
    if (north === "true") return { bearingDeg: round(typed.degrees, 1) };
    if (north !== "magnetic") throw new UserError("bearing.whichNorth");
    const addedDeg = round(declinationDeg(from, station.shown.logbook.now().utcMs), 1);
    return { bearingDeg: round((typed.degrees + addedDeg + 360) % 360, 1), declinationDeg: addedDeg };
  }

  app.get("/bearings", openNearby, (visit) => pages.show(visit, <BearingsPage hunts={hunts()} />));

  app.get("/bearings.csv", openNearby, (visit) =>
    pages.download(visit, EXPORTS.csv.mediaType, [bearingsCsv(hunts(), station.name)], pages.fileName("bearings.csv")),
  );

  app.post("/bearings", async (visit) => {
    const form = await formOf(visit);
    const { target = "", method = "yagi" } = form;
    if (!TARGET.test(target)) throw new UserError("bearing.noTarget");
    if (!Object.hasOwn(METHODS, method)) throw new UserError("bearing.unknownKind", { kinds: Object.keys(METHODS) });
    const own = form.from?.trim() ? null : station.position;
    const place = form.from?.trim() ? parsePosition(form.from) : own;
    if (!place) throw new UserError("bearing.noPosition");
    if (own && !isFresh(own)) throw new UserError("lastFix.tooOld");
    const from = { lat: round(place.lat, 6), lon: round(place.lon, 6) };
    const kind = { method: method as Method, sigmaDeg: METHODS[method as Method].sigmaDeg };
    const event = station.shown.note({ type: "bearing", target, from, ...trueBearing(form, from), ...kind });
    pages.screens.redrawNow();
    return visit.text(
      say("bearing.added", {
        bearing: bearingWords(event as BearingTaken),
        from: own?.source === "last fix" ? "gps" : (own?.source ?? "touch"),
      }),
      201,
    );
  });

  /** A page says how many turns of the bearing it knew, so that a stale one cannot undo what was done since. */
  const turn = (wantsStruck: boolean) => async (visit: PageRequest) => {
    const { uid: bearingUid } = await formOf(visit);
    const hunt = hunts().find(({ bearings }) => bearings.some(({ uid }) => uid === bearingUid));
    if (!hunt) throw new Refusal(404, "bearing.unknown");
    const { target, struck } = hunt;
    if (struck.has(bearingUid) !== wantsStruck) {
      const turns = hunt.turns.get(bearingUid) ?? 0;
      if ((wholeNumber(visit, "turns") ?? turns) !== turns) throw new Refusal(409, "undo.bearingChanged");
      if (wantsStruck) station.shown.note({ type: "strike", target, bearingUid });
      for (const strikeUid of struck.get(bearingUid) ?? [])
        station.shown.note({ type: "reinstate", target, bearingUid, strikeUid });
    }
    pages.screens.redrawNow();
    return visit.text(wantsStruck ? say("bearing.struckOut") : say("undo.bearingBack"));
  };
  app.post("/bearings/strike", turn(true));
  app.post("/bearings/reinstate", turn(false));

  app.post("/drill/aim", openNearby, async (visit) => {
    const { practice } = station.drill;
    if (practice) station.drill.aim(trueBearing(await formOf(visit), practice.place).bearingDeg);
    return visit.body(null, 204);
  });
}
