import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { orbitsAt, readElements } from "../../src/satellites/orbit/elements.ts";
import { passesOver } from "../../src/satellites/orbit/passes.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { safet } from "../support/safet.ts";

const EPOCH = "2026-08-17T00:00:00Z";
const HOUR_MS = 3_600_000;
const angle = fc.integer({ min: 0, max: 359 });
// Low, Galileo's, its two stray ones, a Molniya and a tilted geosynchronous one.
const shapes = fc.constantFrom([14.2, 0.001], [1.705, 0.0003], [1.855, 0.168], [2.006, 0.7], [1.0027, 0.0002]);
const omm = ([MEAN_MOTION, ECCENTRICITY], INCLINATION, RA_OF_ASC_NODE, ARG_OF_PERICENTER, MEAN_ANOMALY) => {
  const angles = { INCLINATION, RA_OF_ASC_NODE, ARG_OF_PERICENTER, MEAN_ANOMALY };
  return JSON.stringify({ EPOCH, MEAN_MOTION, ECCENTRICITY, ...angles, BSTAR: 0, NORAD_CAT_ID: 100123 });
};

test("a satellite is in a pass exactly while it is up, and is nowhere higher than at its peak", () => {
  const orbits = fc.tuple(shapes, fc.integer({ min: 1, max: 100 }), angle, angle, angle);
  const places = fc.record({ lat: fc.integer({ min: -85, max: 85 }), lon: fc.integer({ min: -179, max: 179 }) });
  fc.assert(
    fc.property(orbits, places, fc.constantFrom(1, 24), (elements, place, hours) => {
      const [orbit] = readElements(omm(...elements));
      const [fromMs, toMs] = [orbit.epochMs, orbit.epochMs + hours * HOUR_MS];
      const passes = passesOver([orbit], place, fromMs, toMs);
      for (let atMs = fromMs; atMs <= toMs; atMs += 120_000) {
        const { elevationDeg } = orbit.look(place, atMs);
        const now = passes.filter(({ rise, set }) => !(rise?.utcMs > atMs || set?.utcMs < atMs));
        if (now.length !== Number(elevationDeg > 0) || elevationDeg > now[0]?.peak.elevationDeg + 0.1) return false;
      }
      return true;
    }),
    { seed: 1, numRuns: 150 },
  );
});

test.each(["100123", "A0123", "a0123"])("Alpha-5 is the same number: %s", (wanted) => {
  const lines = [
    "1 A0123U 16999A   26228.30000000  .00000000  00000+0  00000+0 0  9991",
    "2 A0123   0.4800  85.1000 0001200 111.1000 131.7000  1.00271000 35709",
  ];
  const both = [...readElements(lines.join("\n")), ...readElements(omm([14, 0], 98, 0, 0, 0))];
  expect(orbitsAt(both, 0, wanted).map(({ catalogue }) => catalogue)).toEqual(["100123"]);
});

describe.skipIf(lacksShared("faults"))("as python-sgp4 has them", () => {
  const passes = (name, flags) => safet(["passes", "--tle", sharedPath(`faults/${name}.tle`), ...flags.split(" ")]);

  test("a geostationary satellite is up throughout", async () => {
    const { stdout } = await passes("geostationary", "--position 39,-76.8 --from 2026-08-17T00:00Z --hours 12");
    expect(stdout).toMatch(/up throughout .* 36 to 37° up/);
  });

  test.each(["12:00Z --hours 24", "22:00Z --hours 2"])("an eccentric one rises and sets, from %s", async (span) => {
    const [pass] = (await passes("eccentric-meo", `--json --position 43.56,1.48 --from 2026-08-17T${span}`)).json();
    const minutes = [pass.rise, pass.tca, pass.set].map((time) => time.slice(11, 16));
    expect([minutes, Math.round(pass.elevationDeg)]).toEqual([["18:23", "23:37", "03:00"], 88]);
  });
});
