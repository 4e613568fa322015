import { UserError } from "../../common/errors.ts";
import type { Place } from "../../common/place.ts";
import { parsePosition } from "../../input/position.ts";
import { FIND_KEY, goTo, toldIn } from "../../log/destination.ts";
import { BLANK_RECORD, OUTCOMES, type SearchRecord } from "../../log/search-record.ts";
import { type Closing, closingLines } from "../../outputs/closing.ts";
import type { Status } from "../../station/status.ts";
import { withJoined } from "../../tracking/hunt/joins.ts";
import { targetsOf } from "../../tracking/hunt/targets.ts";
import { ClosingMessage, ClosingPage } from "../../views/closing.tsx";
import { CasePlace, placeAndSource } from "../../views/place.tsx";
import { say } from "../../words/say.ts";
import { heldBy } from "../edit.ts";
import { openNearby } from "../gate.tsx";
import { ownTarget } from "../own-target.ts";
import type { Pages } from "../pages.tsx";
import { formOfSearch } from "../posted-form.ts";
import { type App, type PageRequest, Refusal } from "../request.ts";
import { foundIdOf } from "../search-form.ts";
import { standingPlace } from "../standing-place.ts";

/** What was heard, and the beacons that were only expected. */
function findable({ signals }: Status): string[] {
  const unheard = signals.rollCall.filter(({ kind, id, beacon }) => kind !== "homer" && id && !beacon);
  return [...targetsOf(signals), ...unheard].map(({ id }) => id);
}

/** What this screen hunts, or the beacon that is joined to it. With no hunt, it is a beacon only if there is just one. */
function likeliestFound(visit: PageRequest, status: Status): string {
  const { signals, origin } = status;
  const own = ownTarget(visit, status);
  if (own) return withJoined(signals.joins, origin, own.id)[0];
  const beacons = targetsOf(signals).flatMap(({ beacon }) => beacon?.id ?? []);
  const [only = "", other] = beacons.length > 0 ? beacons : findable(status);
  return other ? "" : only;
}

export function closingRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const recordNow = (): SearchRecord => station.shown.logbook.searching.record() ?? BLANK_RECORD;

  function closingOf({ origin, signals, clock, station: name }: Status): Closing {
    const record = recordNow();
    const bands = station.shown.bandsQuiet(signals, record.silencedTime);
    return { record, origin, told: toldIn(station.shown.logbook.searching), bands, time: clock.time, station: name };
  }

  /** Gives words if the disk has not taken it yet. */
  function save(change: Partial<SearchRecord>): string | undefined {
    const { log } = station.shown.logbook;
    const { id, ...record } = log.searches()[0];
    log.saveSearch(id, { ...record, ...change });
    const held = heldBy(log);
    station.onChange.tell();
    pages.screens.redrawNow();
    return held?.refused;
  }

  app.get("/closing", openNearby, (visit) => {
    const status = station.status();
    const closing = closingOf(status);
    const likeliest = closing.record.foundId || likeliestFound(visit, status);
    const ids = [...new Set([likeliest, ...findable(status)])].filter(Boolean);
    return pages.show(visit, <ClosingPage {...{ closing, ids, likeliest }} />, status);
  });
  pages.addLiveView("closing", (status) => (
    <>
      <ClosingMessage status={status} closing={closingOf(status)} />
      <CasePlace status={status} />
    </>
  ));

  app.get("/closing.txt", openNearby, (visit) => {
    const text = `${closingLines(closingOf(station.status())).join("\n")}\n`;
    return pages.download(visit, "closing.txt", [text]);
  });

  app.post("/closing/found", async (visit) => {
    const form = await formOfSearch(visit, station);
    const [status, record] = [station.status(), recordNow()];
    if (record.foundPlace)
      throw new Refusal(409, "closing.already", { place: placeAndSource(status, record.foundPlace) });
    const foundId = form.id === undefined ? record.foundId || likeliestFound(visit, status) : foundIdOf(form.id);
    const foundPlace: Place = form.position
      ? { ...parsePosition(form.position), source: "touched", ageS: 0 }
      : standingPlace(station, visit, form);
    goTo(station.shown.logbook.log, FIND_KEY);
    const held = save({ foundPlace, foundId, foundTime: record.foundTime ?? status.clock.time });
    return visit.text(held ?? say("closing.recorded", { place: placeAndSource(status, foundPlace) }));
  });

  app.post("/closing", async (visit) => {
    const form = await formOfSearch(visit, station);
    const outcome = OUTCOMES.find((each) => each === form.outcome);
    if (form.outcome !== undefined && !outcome) throw new UserError("record.unknownOutcome", { outcomes: OUTCOMES });
    const status = station.status();
    const { time } = status.clock;
    if (form.silenced && !time) throw new UserError("record.mustBeTyped", { field: say("record.silencedTime") });
    // A second touch moves the time only if the first did not silence it.
    const { record, bands } = closingOf(status);
    const isNews = form.silenced && (!record.silencedTime || bands.some(({ state }) => state === "sounding"));
    const held = save({ ...(outcome && { outcome }), ...(isNews && { silencedTime: time }) });
    return visit.text(held ?? say("record.saved"));
  });
}
