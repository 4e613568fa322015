import { attempt, UserError } from "../../common/errors.ts";
import { round } from "../../common/numbers.ts";
import type { MeterReading } from "../../decoder/meter.ts";
import { SOUND_RATE_HZ } from "../../dsp/demodulator.ts";
import { noteLines } from "../../log/lines.ts";
import type { BandStatus } from "../../radio/status.ts";
import { followLevel, followSound } from "../../station/hunt/follow.ts";
import type { Status } from "../../station/status.ts";
import { frequencyTarget } from "../../tracking/hunt/events.ts";
import { nearest } from "../../tracking/hunt/lines.ts";
import { MAIN_HOMER_HZ, type Target, targetAt, targetNamed, targetsOf } from "../../tracking/hunt/targets.ts";
import { HuntLive, HuntPage } from "../../views/hunt/page.tsx";
import { huntPath } from "../../views/hunt/words.ts";
import { openNearby } from "../gate.tsx";
import { LIMITS } from "../limits.ts";
import { keepTarget, ownTarget } from "../own-target.ts";
import type { Pages } from "../pages.tsx";
import { Quota } from "../quota.ts";
import { type App, formOf, type PageRequest, wholeNumber } from "../request.ts";
import { TunerHold } from "../tuner-hold.ts";
import { hunterKey } from "../viewer.ts";

// A listener who is this many pieces behind misses the next, and so stays in the present.
const MOST_UNSENT_SOUNDS = 16;

const bandNamed = ({ bands }: Status, name?: string | null): BandStatus | undefined =>
  bands.find((band) => band.name === name);

function bandAt({ bands }: Status, frequencyHz: number | null): BandStatus | undefined {
  return bands.find(({ lowHz, highHz }) => frequencyHz !== null && lowHz <= frequencyHz && frequencyHz <= highHz);
}

/** What was asked for; or this screen's own, or else the best, in the band that was asked for or is held. */
function chosen(status: Status, visit: PageRequest): Target | undefined {
  const asked = bandNamed(status, visit.req.query("band"));
  const isIn = (band: BandStatus | undefined) => (target: Target) =>
    !band || bandAt(status, target.frequencyHz) === band;
  return (
    targetNamed(status.signals, visit.req.query("target") ?? "") ??
    [ownTarget(visit, status) ?? []].flat().find(isIn(asked)) ??
    targetsOf(status.signals).find(isIn(asked ?? bandNamed(status, status.heldBand)))
  );
}

/** With nothing to choose, it is a place to start. */
function hunted(status: Status, visit: PageRequest): { target: Target; band: BandStatus | undefined } | null {
  const asked = bandNamed(status, visit.req.query("band") ?? status.heldBand);
  const band = asked ?? status.bands.find(({ kind }) => kind === "homer") ?? status.bands.at(0);
  const startHz = band && (bandAt(status, MAIN_HOMER_HZ) === band ? MAIN_HOMER_HZ : (band.lowHz + band.highHz) / 2);
  const target = chosen(status, visit) ?? targetNamed(status.signals, startHz ? frequencyTarget(startHz) : "");
  return target && { target, band: bandAt(status, target.frequencyHz) };
}

export function huntRoutes(app: App, pages: Pages): void {
  const { station } = pages;
  const hold = new TunerHold(station);
  const listeners = new Quota("listeners", LIMITS.listeners, LIMITS.listenersPerPhone);

  /** A signal that is new gets its name now, so that every screen has the same one for it. */
  function pick(frequencyHz: number): string {
    const status = station.status();
    const known = nearest(targetsOf(status.signals), frequencyHz);
    // Only a touch tells where a picked signal has drifted to. The decoders know the others better.
    const picked = status.signals.lines.filter(({ channelHz }) => !channelHz);
    const isKnownBetter = known && !nearest(picked, frequencyHz);
    if (!isKnownBetter && bandAt(status, frequencyHz))
      noteLines(station.shown.logbook.log, [{ frequencyHz: 1000 * Math.round(frequencyHz / 1000), picked: true }]);
    return targetAt(station.status().signals, frequencyHz);
  }

  function readingFor(key: string, target: string, reading: MeterReading): MeterReading & { ageS: number } {
    const [{ practice }, ageS] = [station.drill, station.shown.ageOfS(reading.t)];
    if (!practice) return { ...reading, ageS };
    // A hunter's level is that of its aim now, however late the shared reading is. A sweep goes by that time.
    return { ...practice.readingFor(key, target, reading), t: round(reading.t + ageS, 3), ageS: 0 };
  }

  app.get("/hunt", openNearby, (visit) => {
    const touchedHz = wholeNumber(visit, "hz", 9e9);
    if (touchedHz) return visit.redirect(huntPath(pick(touchedHz)));
    const status = station.status();
    const target = chosen(status, visit);
    if (target) keepTarget(visit, status, target.id);
    return pages.show(visit, <HuntPage hunted={hunted(status, visit)} />, status);
  });

  pages.liveViews.set("hunt", (visit) => {
    const id = hunted(station.status(), visit)?.target.id ?? "";
    const key = hunterKey(visit);
    attempt(() => station.drill.practice?.join(key));
    return {
      key: `hunt ${id}`,
      draw(status) {
        const target = targetNamed(status.signals, id);
        return target && <HuntLive status={status} target={target} band={bandAt(status, target.frequencyHz)} />;
      },
      feed: (send) => [
        hold.pageOpened(),
        station.watchers.watchSpectra((spectrum) => send("spectrum", JSON.stringify(spectrum), true)),
        followLevel(station, id, (reading) => send("reading", JSON.stringify(readingFor(key, id, reading)))),
      ],
    };
  });

  app.get("/hunt/sound", openNearby, (visit) => {
    const target = targetNamed(station.status().signals, visit.req.query("target") ?? "");
    if (!target) throw new UserError("request.badTarget");
    const headers = { "Content-Type": "application/octet-stream", "X-Sample-Rate": String(SOUND_RATE_HZ) };
    return listeners.answer(visit, headers, (held) => {
      const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
        const pass = ({ buffer, byteOffset, byteLength }: Int16Array): void => {
          if ((controller.desiredSize ?? 0) > 0) controller.enqueue(new Uint8Array(buffer, byteOffset, byteLength));
        };
        held.defer(followSound(station, target.id, pass));
      };
      return new ReadableStream({ start, cancel: () => held.dispose() }, { highWaterMark: MOST_UNSENT_SOUNDS });
    });
  });

  const backToBand = (visit: PageRequest, band = "") => visit.redirect(`/hunt?${new URLSearchParams({ band })}`, 303);

  app.post("/hunt/hold", async (visit) => {
    const form = await formOf(visit);
    const band = bandNamed(station.status(), form.band);
    if (!band) throw new UserError("request.noSuchBand");
    hold.set(band.name);
    return backToBand(visit, band.name);
  });

  // Anyone may give the watch its ears back.
  app.post("/hunt/release", openNearby, async (visit) => {
    const { band } = await formOf(visit);
    // A stale page must not release what another hunter has held since.
    if (band === undefined || band === (station.status().heldBand ?? band)) hold.set(null);
    return backToBand(visit, band);
  });
}
