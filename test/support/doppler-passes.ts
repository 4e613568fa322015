// Doppler points made with the orbit library alone, from how the range changes.
import { readFileSync } from "node:fs";
import { degreesToRadians, ecfToLookAngles, eciToEcf, gstime, propagate, twoline2satrec } from "satellite.js";
import { sharedPath } from "./needs.ts";
import { readJsonLines } from "./safet.ts";

/** A made-up satellite in an orbit like MetOp's. */
export const TLE = `TESTSAT
1 90001U 26001A   26031.25000000  .00000010  00000-0  15000-4 0  9999
2 90001  98.7000  91.2000 0001000 147.0000 213.0000 14.21500000  1001
`;
export const EPOCH_MS = Date.UTC(2026, 0, 31, 6);

/** What a beacon at `place` sees of the satellite, and what the satellite hears of it. */
export function skyOf(tle, { lat, lon }) {
  const record = twoline2satrec(...tle.trim().split("\n").slice(-2));
  const site = { latitude: degreesToRadians(lat), longitude: degreesToRadians(lon), height: 0 };
  const look = (utcMs) => {
    const date = new Date(utcMs);
    return ecfToLookAngles(site, eciToEcf(propagate(record, date).position, gstime(date)));
  };
  return {
    isUp: (utcMs) => look(utcMs).elevation > degreesToRadians(5),
    heardHz: (utcMs, sentHz) =>
      sentHz * (1 - (look(utcMs + 250).rangeSat - look(utcMs - 250).rangeSat) / 0.5 / 299_792.458),
  };
}

/** The passes of the next hours, each as a burst about every 50 s, timed to 20 ms. */
export function passesAt(place, random, options = {}) {
  const { tle = TLE, fromMs = EPOCH_MS, hours = 13, noiseHz = 1.2, driftHzPerMin = 0, sentHz = 406_037_000 } = options;
  const sky = skyOf(tle, place);
  const passes = [];
  let wasUp = false;
  for (let utcMs = fromMs; utcMs < fromMs + hours * 3_600_000; utcMs += 47_500 + 20 * random.below(250)) {
    const isUp = sky.isUp(utcMs);
    if (isUp && !wasUp) passes.push([]);
    wasUp = isUp;
    if (!isUp) continue;
    const pass = passes.at(-1);
    const driftHz = (driftHzPerMin * (utcMs - (pass[0]?.utcMs ?? utcMs))) / 60_000;
    pass.push({ utcMs, hz: sky.heardHz(utcMs, sentHz + driftHz) + noiseHz * random.gaussian() });
  }
  return passes;
}

export const tableOf = (sets) =>
  [
    "set,utc,hz",
    ...sets.flatMap((points, set) => points.map(({ utcMs, hz }) => `${set},${new Date(utcMs).toISOString()},${hz}`)),
  ].join("\n");

/** The real passes of CryoSat-2 over surveyed beacons, with their answers. */
export function realPasses() {
  return readJsonLines(sharedPath("satellite/index.jsonl"))
    .filter(({ answer }) => answer.pass_kind)
    .map(({ file, answer }) => {
      const rows = readFileSync(sharedPath(`satellite/${file}`), "utf8")
        .trim()
        .split("\n")
        .slice(1);
      const points = rows.map((row) => row.split(",")).map(([utc, hz]) => ({ utcMs: Date.parse(utc), hz: Number(hz) }));
      return { ...answer, file, points };
    });
}

/** What operational ground stations reported of NOAA-19's passes in 2022. */
export function reportedPasses() {
  return readFileSync(sharedPath("satellite/lut-solutions.csv"), "utf8")
    .split("\n")
    .filter((row) => row.startsWith("2022,S12,"))
    .map((row) => row.split(","))
    .map(([, , lat, lon, , , tca, ctaDeg]) => ({
      position: `${lat}, ${lon}`,
      tcaMs: Date.parse(tca),
      ctaDeg: Number(ctaDeg),
    }));
}
