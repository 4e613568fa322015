// The pass that `safet simulate sarp` writes: what the satellite has heard, and how it moves over the station.

import { writeFileSync } from "node:fs";
import { bitsToHex, hexToBits } from "../../common/bits.ts";
import { onFile, UsageError } from "../../common/errors.ts";
import { decimalDegrees } from "../../common/format-position.ts";
import type { Position } from "../../common/position.ts";
import { Random } from "../../common/random.ts";
import { DAY_MS } from "../../common/time.ts";
import { STANDARD_OUTPUT } from "../../recording/write.ts";
import { SCATTER_HZ } from "../../satellites/doppler/fit.ts";
import { onlyOrbitAt, readElements, readElementsFile } from "../../satellites/orbit/elements.ts";
import type { Orbit } from "../../satellites/orbit/orbit.ts";
import { isNominalAngle, type Pass, passesOver } from "../../satellites/orbit/passes.ts";
import { REFERENCE_BEACONS, tickAt } from "../../satellites/sightings/counter.ts";
import { TICK_MS } from "../../signals/sarp/frame.ts";
import type { Flight } from "../../signals/sarp/simulator.ts";
import { encodeStandardLocation, sealFgb } from "../../signals/sarsat/fgb/message/encode.ts";
import { NORMAL_SYNC } from "../../signals/sarsat/fgb/message/frame.ts";
import { USUAL_INTERVAL_S } from "../../signals/sarsat/shared/facts.ts";
import { askedContent, isSecondGeneration } from "../../signals/simulator/flags.ts";
import { note } from "../options.ts";
import type { SimulateFlags } from "../simulate-options.ts";

const USUAL_START_MS = Date.UTC(2026, 0, 31, 12);
const USUAL_LENGTH_S = 12;
const LEAST_ELEVATION_DEG = 5;
const CHANNELS_HZ = { beacon: 406_037_000, reference: 406_022_000 };
const COUNTER_AGE_MS = 5 * 3_600_000;

/** A made-up satellite in an orbit like MetOp's. */
const practiceElements = (epochMs: number): string =>
  JSON.stringify({
    OBJECT_NAME: "SIMULATED",
    NORAD_CAT_ID: 99999,
    EPOCH: new Date(epochMs),
    MEAN_MOTION: 14.215,
    ECCENTRICITY: 0.0001,
    INCLINATION: 98.7,
    RA_OF_ASC_NODE: 90,
    ARG_OF_PERICENTER: 90,
    MEAN_ANOMALY: 0,
    BSTAR: 0,
  });

/** An orbitography message, from its ID, without the sync. */
function referenceHex(hexId: string): string {
  const bits = new Uint8Array(120);
  bits.set([1, ...hexToBits(hexId)]);
  return sealFgb(NORMAL_SYNC + bitsToHex(bits)).slice(NORMAL_SYNC.length);
}

function orbitFor({ tle, satellite, start, output }: SimulateFlags): { orbit: Orbit; elementsPath: string | null } {
  if (tle !== undefined)
    return { orbit: onlyOrbitAt(readElementsFile(tle), start ?? Date.now(), satellite), elementsPath: tle };
  const text = practiceElements(start ?? USUAL_START_MS);
  const elementsPath = output === STANDARD_OUTPUT ? null : `${output.replace(/\.[\w-]+$/, "")}.omm.json`;
  if (elementsPath) onFile("write", elementsPath, () => writeFileSync(elementsPath, `${text}\n`));
  return { orbit: readElements(text)[0], elementsPath };
}

/** The recording ends just after the beacon's last burst of the pass, at a station beside the beacon. */
export function withFlight(flags: SimulateFlags): SimulateFlags {
  if (flags.audio || flags.hex?.some(isSecondGeneration)) {
    throw new UsageError("The satellite's stream is I/Q, and carries only first-generation messages.");
  }
  const { orbit, elementsPath } = orbitFor(flags);
  const fromMs = Math.round(flags.start ?? orbit.epochMs);
  const zeroMs = flags.counterZero ?? fromMs - COUNTER_AGE_MS;
  const { lat, lon, ...content } = askedContent(flags);
  const place = { lat, lon } as Position;
  const nominal = (over: Position, afterMs: number, beforeMs: number): Pass[] =>
    passesOver([orbit], over, afterMs, beforeMs).filter(({ ctaDeg, set }) => set && isNominalAngle(ctaDeg));
  const { pass: count = 1, duration = USUAL_LENGTH_S } = flags;
  const passes = nominal(place, fromMs, fromMs + count * DAY_MS).slice(0, count);
  if (passes.length < count)
    throw new UsageError(`${orbit.name} does not pass near ${decimalDegrees(place)} so often.`);

  const burstsOf = ({ rise, set, peak }: Pass, from: Position, hexes: string[], sentHz: number) => {
    // Seeded by the pass, so that a later recording's memory holds the very same bursts.
    const random = new Random(flags.seed + Math.round(peak.utcMs / 60_000));
    const bursts = [];
    for (let atMs = rise?.utcMs ?? 0; atMs < (set?.utcMs ?? 0); atMs += 1000 * random.uniform(...USUAL_INTERVAL_S)) {
      const utcMs = zeroMs + TICK_MS * Math.round((atMs - zeroMs) / TICK_MS);
      if (orbit.look(from, utcMs).elevationDeg < LEAST_ELEVATION_DEG) continue;
      const uplinkHz = sentHz * orbit.dopplerFactor(from, utcMs) + SCATTER_HZ * random.gaussian();
      const hex: string = hexes[bursts.length % hexes.length];
      bursts.push({ utcMs, hex, tick: tickAt(zeroMs, utcMs), uplinkHz, uplinkCn0DbHz: 46, uplinkDbm: -120 });
    }
    return bursts;
  };
  const hexes = (flags.hex ?? [encodeStandardLocation(content)]).map((hex) => hex.slice(hex.length % 8 === 4 ? 6 : 0));
  const own = passes.flatMap((pass) => burstsOf(pass, place, hexes, CHANNELS_HZ.beacon));
  const lengthS = Math.ceil(duration);
  const startMs = 1000 * (Math.floor(own[own.length - 1].utcMs / 1000) + Math.min(3, lengthS) - lengthS);
  const [[referenceId, site]] = Object.entries(REFERENCE_BEACONS);
  const reference = nominal(site, startMs - DAY_MS, startMs - 30 * 60_000)
    .slice(-1)
    .flatMap((pass) => burstsOf(pass, site, [referenceHex(referenceId)], CHANNELS_HZ.reference));
  const flight: Flight = {
    lengthS,
    bursts: [...own, ...reference]
      .map(({ utcMs, ...burst }) => ({ ...burst, atS: (utcMs - startMs) / 1000 }))
      .sort((a, b) => a.atS - b.atS),
    dopplerFactor: (atS) => orbit.dopplerFactor(place, startMs + 1000 * atS),
  };
  const [start, zero] = [startMs, zeroMs].map((utcMs) => new Date(utcMs).toISOString());
  note(`Pass ${count} of ${orbit.name} over a beacon at ${decimalDegrees(place)}. Its counter read 0 at ${zero}.`);
  note(
    `To locate the beacon, scan with: --signals sarp --start ${start}${elementsPath ? ` --tle ${elementsPath}` : ""}`,
  );
  return { ...flags, flight, start: startMs };
}
