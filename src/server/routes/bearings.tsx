import { declinationDeg } from "../../common/declination.ts";
import { attempt, UserError } from "../../common/errors.ts";
import { round } from "../../common/numbers.ts";
import { isByHand, type Place } from "../../common/place.ts";
import type { Position } from "../../common/position.ts";
import { parseBearing } from "../../input/bearing.ts";
import { parsePosition } from "../../input/position.ts";
import { bearingsCsv } from "../../outputs/exports/bearings.ts";
import {
  type BearingTaken,
  LONGEST_TEAM,
  METHODS,
  type Method,
  TARGET,
  takenFrom,
} from "../../tracking/hunt/events.ts";
import { SIGMA_RANGE_DEG } from "../../tracking/locate/bearings.ts";
import { BearingsPage } from "../../views/hunt/bearings.tsx";
import { bearingWords, targetWords } from "../../words/events/hunt.ts";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { ownTarget } from "../own-target.ts";
import type { Pages } from "../pages.tsx";
import { type App, formOf, type PageRequest, Refusal, type Typed, wholeNumber } from "../request.ts";
import { standingPlace } from "../standing-place.ts";
import { hunterKey } from "../viewer.ts";

/** A sweep brings its own. */
function spreadOf({ sigma }: Typed, method: Method): Pick<BearingTaken, "sigmaDeg" | "swept"> {
  if (!sigma) return METHODS[method];
  const [sigmaDeg, [least, most]] = [Number(sigma), SIGMA_RANGE_DEG];
  if (!(sigmaDeg >= least && sigmaDeg <= most))
    throw new UserError("typed.badSigma", { column: "sigmaDeg", least, most });
  return { sigmaDeg, swept: true };
}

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

  app.get("/bearings", openNearby, (visit) =>
    pages.show(visit, <BearingsPage hunts={hunts()} own={ownTarget(visit, station.status())?.id} />),
  );

  app.get("/bearings.csv", openNearby, (visit) =>
    pages.download(visit, "bearings.csv", [bearingsCsv(hunts(), station.name)]),
  );

  /** Null where the form gives none of its own. The map's form is the one that `asks`. */
  function givenPlace({ from = "", team, asks }: Typed): Place | null {
    if (team === undefined)
      return from.trim() ? { ...parsePosition(from), source: asks ? "touched" : "typed", ageS: 0 } : null;
    const name = team.replace(/[\s\p{C}]+/gu, " ").trim();
    if (!name || name.length > LONGEST_TEAM || !from.trim())
      throw new UserError("radioed.needsBoth", { most: LONGEST_TEAM });
    return { ...parsePosition(from), source: "radioed", team: name };
  }

  app.post("/bearings", async (visit) => {
    const form = await formOf(visit);
    const { target = "", method = "yagi" } = form;
    if (!TARGET.test(target)) throw new UserError("bearing.noTarget");
    if (!Object.hasOwn(METHODS, method)) throw new UserError("bearing.unknownKind", { kinds: Object.keys(METHODS) });
    const given = givenPlace(form);
    const place = given ?? standingPlace(station, visit, form);
    const kind = { method: method as Method, ...spreadOf(form, method as Method) };
    const taken = { target, ...takenFrom(place), ...trueBearing(form, place), ...kind };
    const event = station.shown.note({ type: "bearing", ...taken });
    if (!place.team) attempt(() => station.drill.practice?.judge(hunterKey(visit), event.uid, taken));
    pages.screens.redrawNow();
    const from = isByHand(place) ? (given ? "touch" : "typed") : place.source === "last fix" ? "gps" : place.source;
    const said = {
      bearing: bearingWords(event as BearingTaken),
      target: targetWords(target),
      from: from ?? "",
      team: place.team ?? "",
    };
    return visit.text(say("bearing.added", said), 201);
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
      station.drill.practice?.strike(bearingUid, wantsStruck);
    }
    pages.screens.redrawNow();
    return visit.text(wantsStruck ? say("bearing.struckOut") : say("undo.bearingBack"));
  };
  app.post("/bearings/strike", turn(true));
  app.post("/bearings/reinstate", turn(false));

  app.post("/drill/aim", openNearby, async (visit) => {
    const hunter = station.drill.practice?.join(hunterKey(visit));
    if (hunter) hunter.aimDeg = trueBearing(await formOf(visit), hunter.place).bearingDeg;
    return visit.body(null, 204);
  });
}
