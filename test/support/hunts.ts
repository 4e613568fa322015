import { rangeAndBearing, travel } from "../../src/common/position.ts";
import { sharedPath } from "./needs.ts";
import { readJsonLines } from "./safet.ts";

export const REAL_HUNTS = "finding/bearings-hare-collars.csv";

/** Where each collar of the real hunts was hidden, by set. */
export function realTruths() {
  const { truePositions } = readJsonLines(sharedPath("finding/index.jsonl")).find(({ file }) =>
    REAL_HUNTS.endsWith(file),
  );
  return new Map(Object.entries(truePositions).map(([set, [lat, lon]]) => [set, { lat, lon }]));
}

/** By counting crossings, in plain longitude and latitude, as a program that knows no antimeridian would. */
export function holds(region, { lat, lon }) {
  const crosses = ([lonA, latA], [lonB, latB]) =>
    latA > lat !== latB > lat && lon < lonA + ((lat - latA) * (lonB - lonA)) / (latB - latA);
  const crossings = (ring) => ring.slice(1).filter((point, index) => crosses(ring[index], point)).length;
  return region?.coordinates.some((rings) => rings.reduce((sum, ring) => sum + crossings(ring), 0) % 2 === 1) ?? false;
}

export function hectaresOf(region) {
  const twice = (ring) =>
    ring.slice(1).reduce((sum, [lon, lat], index) => {
      const [lonBefore, latBefore] = ring[index];
      return sum + (lonBefore - lon) * (Math.sin((lat * Math.PI) / 180) + Math.sin((latBefore * Math.PI) / 180));
    }, 0);
  return (region.coordinates.flat().reduce((sum, ring) => sum + twice(ring), 0) * Math.PI * 6_371_000 ** 2) / 360 / 1e4;
}

/** Where observers stand, as a bearing and a share of the hunt's size from the beacon. */
export const LAYOUTS = {
  "all around": (random) => [random.uniform(0, 360), random.uniform(0.3, 1)],
  "on one side": (random, sideDeg) => [sideDeg + random.uniform(-50, 50), random.uniform(0.5, 1)],
  "on a short road": (random, sideDeg) => [sideDeg + random.uniform(-15, 15), random.uniform(0.95, 1)],
  "close together, far off": (random, sideDeg) => [sideDeg + random.uniform(-5, 5), random.uniform(0.85, 1)],
};

/** A hunt of 1 to 50 km, with three to eight bearings. */
export function simulatedHunt(random, { layout = "all around", wildShare = 0.1, sigmaDeg, lon } = {}) {
  const truth = { lat: random.uniform(-70, 70), lon: lon ?? random.uniform(-180, 180) };
  const [sizeM, sideDeg] = [1000 * 50 ** random.uniform(), random.uniform(0, 360)];
  const spreadDeg = sigmaDeg ?? random.pick([3, 10, 25]);
  const bearings = Array.from({ length: 3 + random.below(6) }, () => {
    const [awayDeg, share] = LAYOUTS[layout](random, sideDeg);
    const from = travel(truth, awayDeg, share * sizeM);
    const errorDeg = random.uniform() < wildShare ? random.uniform(0, 360) : spreadDeg * random.gaussian();
    return { from, bearingDeg: (rangeAndBearing(from, truth).bearingDeg + errorDeg + 360) % 360, sigmaDeg: spreadDeg };
  });
  return { truth, bearings };
}

/** A beacon in the Cairngorms, and three places from which to take bearings on it. */
export const HILL = {
  truth: { lat: 57.11, lon: -3.67 },
  places: [
    { lat: 57.115, lon: -3.682 },
    { lat: 57.104, lon: -3.676 },
    { lat: 57.109, lon: -3.656 },
  ],
};

export const trueBearingDeg = (from, to = HILL.truth) => Math.round(rangeAndBearing(from, to).bearingDeg) % 360;

/** Posts the three bearings to a hand-worked case, as its form would. */
export async function takeBearings(safet, target = "121.650") {
  for (const from of HILL.places) {
    safet.pass(60);
    await safet.post("/bearings", {
      target,
      north: "true",
      from: `${from.lat}, ${from.lon}`,
      bearing: trueBearingDeg(from),
    });
  }
}

/** Walks a hand-worked case with GPS towards the beacon, while its homer grows stronger. */
export function walkIn(safet, steps = 20) {
  for (let step = 0; step < steps; step++) {
    safet.station.whereabouts.takeFix(travel(HILL.truth, 300 - 9 * step, 950 - (600 * step) / steps));
    safet.receiver.status.homers[0].cn0DbHz = 42 + (20 * step) / steps;
    safet.pass(4);
  }
}
