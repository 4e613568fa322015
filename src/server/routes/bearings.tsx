/** @jsxImportSource hono/jsx */
import { HTTPException } from "hono/http-exception";
import { declinationDeg } from "../../common/declination.ts";
import { round } from "../../common/numbers.ts";
import type { Position } from "../../common/position.ts";
import { parseBearing } from "../../input/bearing.ts";
import { parsePosition } from "../../input/position.ts";
import { bearingsCsv } from "../../outputs/exports/bearings.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { type BearingTaken, bearingWords, METHODS, type Method, TARGET } from "../../tracking/hunt/events.ts";
import { BearingsPage } from "../../views/hunt/bearings.tsx";
import type { Pages } from "../pages.ts";
import { type App, badRequest, formOf, notFound, type Typed } from "../request.ts";

const PLACE_WORDS = { gps: "the GPS position", typed: "where the case was placed", drill: "where you stand" };

export function bearingRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const hunts = () => station.shown.logbook.tracker.hunts.all();

  function trueBearing(form: Typed, from: Position): Pick<BearingTaken, "bearingDeg" | "declinationDeg"> {
    const typed = parseBearing(form.bearing ?? "");
    const north = typed.north ?? form.north;
    if (north === "true") return { bearingDeg: round(typed.degrees, 1) };
    if (north !== "magnetic") throw badRequest("Say whether the bearing is true or magnetic.");
    const addedDeg = round(declinationDeg(from, station.shown.logbook.now().utcMs), 1);
    return { bearingDeg: round((typed.degrees + addedDeg + 360) % 360, 1), declinationDeg: addedDeg };
  }

  app.get("/bearings", (visit) => visit.html(<BearingsPage frame={pages.frame(visit)} hunts={hunts()} />));

  app.get("/bearings.csv", (visit) =>
    pages.download(visit, EXPORTS.csv.mediaType, [bearingsCsv(hunts(), station.name)], pages.fileName("bearings.csv")),
  );

  app.post("/bearings", async (visit) => {
    const form = await pages.access.allowedForm(visit);
    const { target = "", method = "yagi" } = form;
    if (form.drill !== undefined && form.drill !== String(station.shown.logbook.drill)) {
      throw new HTTPException(409, {
        message: "The drill has started or ended since this page was opened. Open it again.",
      });
    }
    if (!TARGET.test(target)) throw badRequest("Choose a homer or a beacon first.");
    if (!Object.hasOwn(METHODS, method))
      throw badRequest(`The kind must be one of: ${Object.keys(METHODS).join(", ")}.`);
    const own = form.from?.trim() ? null : station.position;
    const place = form.from?.trim() ? parsePosition(form.from) : own;
    if (!place) throw badRequest("This case has no position. On the map, touch where you stand.");
    const from = { lat: round(place.lat, 6), lon: round(place.lon, 6) };
    const kind = { method: method as Method, sigmaDeg: METHODS[method as Method].sigmaDeg };
    const event = station.shown.note({ type: "bearing", target, from, ...trueBearing(form, from), ...kind });
    pages.screens.redrawNow();
    return visit.text(
      `Added ${bearingWords(event as BearingTaken)}, from ${own ? PLACE_WORDS[own.source] : "the touched place"}.`,
      201,
    );
  });

  app.post("/bearings/strike", async (visit) => {
    const form = await pages.access.allowedForm(visit);
    const hunt = hunts().find(({ bearings }) => bearings.some(({ uid }) => uid === form.uid));
    if (!hunt) throw notFound("That bearing is not in this search.");
    if (!hunt.struck.has(form.uid)) station.shown.note({ type: "strike", target: hunt.target, bearingUid: form.uid });
    pages.screens.redrawNow();
    return visit.text("Struck out. It stays in the history, and no longer counts.");
  });

  app.post("/drill/aim", async (visit) => {
    const { practice } = station.drill;
    if (practice) station.drill.aim(trueBearing(await formOf(visit), practice.place).bearingDeg);
    return visit.body(null, 204);
  });
}
