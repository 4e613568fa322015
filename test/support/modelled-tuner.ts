// The real schedule, with no samples: quick enough for thousands of hours. What stands in for the rest:
// - A retune blocks for `retuneS`. Samples come in 8 ms frames, and count from 5 ms after it.
// - The probe notices a burst in the first frame that holds 3 ms of it, and keeps the tuner as the real one does.
// - A burst is received if heard without a break from `neededFromS` into it until its end, and told 0.15 s later.
// - The homer is announced after 0.45 s of it is heard, and its end 4 s after it was last heard.

import { Expectations } from "../../src/radio/sharing/expectations.ts";
import { Schedule } from "../../src/radio/sharing/schedule.ts";
import { shareOut } from "../../src/radio/sharing/share-out.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { planBands } from "../../src/signals/bands.ts";
import { INTERVALS_S } from "../../src/signals/sarsat/shared/facts.ts";

const FRAME_S = 0.008;
const STATUS_FRAMES = 31;
const SETTLE_S = 0.005;
const SHAPES = {
  1: { lengthS: 0.52, neededFromS: 0.216, stayS: 0.6 },
  2: { lengthS: 1, neededFromS: 0.235, stayS: 0.95 },
};
const freshVisit = () => ({
  heardS: 0,
  heardUntilS: -Infinity,
  busyFromS: -1,
  busyUntilS: -1,
  carrier: false,
  isReadyFor: () => true,
});

/**
 * `bursts` are `{ startS, id, band?, generation?, cn0DbHz?, epirb? }`; `homer` is `[fromS, toS]`; `busy(t)` jams 406 MHz.
 * A `detector` is given each frame of the homer band, and its news takes the place of the modelled homer's. `cues` tell of the past.
 * Returns the bursts received, and each span of time in which a band was heard.
 */
export function receiveModelled({ bursts = [], homer = [0, 0], lengthS, retuneS = 0.053, tuners = 1, ...options }) {
  const bands = planBands({ ...DEFAULT_SETTINGS, ...options.settings });
  const expectations = new Expectations();
  for (const cue of options.cues ?? []) expectations.take(cue);
  const coming = bursts
    .map((burst) => ({
      band: "406",
      generation: 1,
      cn0DbHz: 48,
      epirb: false,
      ...SHAPES[burst.generation ?? 1],
      ...burst,
    }))
    .sort((a, b) => a.startS - b.startS);
  const idle = Array.from({ length: tuners }, () => ({ outOfReach: [], remote: false, bands: [] }));
  const radios = shareOut(idle, bands, null).map((share) => ({
    schedule: new Schedule(share, expectations),
    span: { band: null, fromS: 0, toS: 0 },
    visit: freshVisit(),
    blockedUntilS: 0,
  }));
  const timing = { retuneS: retuneS + SETTLE_S, lagS: FRAME_S };
  const spans = [];
  const received = [];
  let onAir = [];
  let tone = { heardS: 0, lastS: 0 };

  const steer = (radio, nowS) => {
    const band = radio.schedule.steer(nowS, radio.visit, timing);
    if (band === radio.span.band) return;
    radio.blockedUntilS = nowS + retuneS;
    const fromS = nowS + retuneS + SETTLE_S;
    radio.span = { band, fromS, toS: fromS };
    radio.visit = freshVisit();
    spans.push(radio.span);
  };
  const hear = ({ span, visit }, endS) => {
    if (span.band === "121") options.detector?.hear(span.toS, endS - span.toS);
    span.toS = visit.heardUntilS = endS;
    visit.heardS += FRAME_S;
    visit.carrier = span.band === "121" && homer[0] < endS && endS < homer[1];
    if (visit.carrier) tone = { heardS: tone.heardS + FRAME_S, lastS: endS };
    const burst = onAir.find((each) => each.band === span.band && endS < each.startS + each.lengthS + FRAME_S);
    if (!burst && !(span.band === "406" && options.busy?.(endS))) return;
    const begins = endS > visit.busyUntilS;
    if (begins) visit.busyFromS = endS;
    visit.busyUntilS = Math.max(visit.busyUntilS, endS + (begins ? (burst?.stayS ?? 0.6) : 0.17));
  };

  for (let frame = Math.round(0.3 / FRAME_S); frame * FRAME_S < lengthS; frame++) {
    const nowS = frame * FRAME_S;
    while (coming[0]?.startS + 0.003 <= nowS) onAir.push(coming.shift());
    for (const radio of radios) {
      const { wakeS } = radio.schedule;
      if (wakeS > nowS - FRAME_S - 1e-9 && wakeS < nowS) steer(radio, wakeS);
      if (radio.span.band && nowS - FRAME_S > radio.span.fromS - 1e-9) hear(radio, nowS);
      if (nowS >= radio.blockedUntilS) steer(radio, nowS);
    }
    for (const burst of onAir.filter(({ startS, lengthS }) => nowS > startS + lengthS + 0.15)) {
      const { band, startS } = burst;
      onAir = onAir.filter((each) => each !== burst);
      if (!wasHeard(spans, band, startS + burst.neededFromS, startS + burst.lengthS)) continue;
      received.push(burst);
      const repeats = { id: burst.id, intervalsS: INTERVALS_S[burst.generation] };
      expectations.take({ ...burst, t: startS, repeats, wakes: burst.epirb && "AIS" });
    }
    if (nowS - tone.lastS > 4 && nowS > homer[1]) tone.heardS = 0;
    const news = { homerBands: tone.heardS > 0.45 ? ["121"] : [], promisingBands: [], unsettledBands: [] };
    if (!options.detector) expectations.take(news);
    else if (frame % STATUS_FRAMES === 0) expectations.take(options.detector.news());
  }
  const of = (band) => spans.filter((span) => span.band === band && span.toS > span.fromS);
  return { received, of, share: (band) => of(band).reduce((sum, { fromS, toS }) => sum + toS - fromS, 0) / lengthS };
}

export function wasHeard(spans, band, fromS, toS) {
  return spans.some((span) => span.band === band && span.fromS <= fromS && span.toS >= toS);
}
