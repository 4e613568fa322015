import { expect, test } from "bun:test";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { liveKml } from "../../../src/outputs/exports/kml.ts";
import { readSentences } from "../../../src/signals/ais/message/nmea.ts";
import { CANCELLATION_HEX, ELT_DT_HEX } from "../../support/elt-dt.ts";
import { lacksShared, lacksTool } from "../../support/needs.ts";
import { aisAt, burstAt, distressHex, homerAt, logbookWith, NASA_HEX, NASA_ID } from "../../support/reports.ts";
import { safet, scratch } from "../../support/safet.ts";
import { countOf, textOf, validate } from "../../support/xml.ts";

const HOSTILE = '=1+1,"<b>&]]>\u0001';
const db = join(scratch(), "log.db");
logbookWith(
  [
    homerAt(2, "on", 1),
    burstAt(4),
    burstAt(57),
    burstAt(60, distressHex(1, -17, 179.5)),
    burstAt(110, distressHex(1, -17.02, 179.52).slice(0, 28), { complete: false }),
    burstAt(160, distressHex(1, -18, -179.5)),
    burstAt(170, distressHex(2)),
    aisAt(180, { ...readSentences("!AIVDM,1,1,,A,>>M;1IM<59B1@E=@,0*5E"), text: HOSTILE }),
    homerAt(424, "off", 420),
  ],
  { path: db },
);
const exported = async (...args) => (await safet(["export", ...args, "--db", db])).stdout;

test.skipIf(lacksTool("xmllint") || lacksShared("schemas"))("KML validates and holds the whole history", async () => {
  const kml = await exported("kml");
  expect(validate(kml, "ogckml22.xsd")).toBe("- validates");
  expect(["Point", "LineString", "TimeStamp"].map((name) => countOf(kml, name))).toEqual([5, 2, 7]);
  expect(textOf(kml, "coordinates")).toBe("-76.841111,38.998889");
  expect(textOf(kml, "when")).toBe("2026-01-31T12:00:04.000Z");
  for (const part of ["USA", NASA_ID, NASA_HEX]) expect(textOf(kml, "description")).toContain(part);
  expect(kml).toContain("Homer end on 121.6500 MHz, 2026-01-31 12:07:00 UTC");
  // Escaped twice: Google Earth reads a description as HTML.
  expect(kml).toMatch(/&(amp|#x26);lt;b/);
  expect(validate(await exported("kml", "--search", "9"), "ogckml22.xsd")).toBe("- validates");
  expect(validate(liveKml("http://127.0.0.1/history.kml?a=1&b=2"), "ogckml22.xsd")).toBe("- validates");
});

test.skipIf(lacksTool("ogrinfo")).each([
  ["kml", "POINT (-76.841111 38.998889)", 11],
  ["gpx", "POINT (-76.841111 38.998889)", 11],
  ["geojson", "MULTILINESTRING ((179.5 -17,180.0 -17.5),(-180 -17.5,-179.5 -18))", 9],
  ["csv", "lon (String) = -76.841111", 9],
])("GDAL reads %s", async (format, expected, features) => {
  const file = join(scratch(), `history.${format}`);
  await exported(format, "-o", file);
  const { stdout, stderr } = Bun.spawnSync(["ogrinfo", "-ro", "-al", file]);
  expect(stderr.toString()).toBe("");
  expect(stdout.toString()).toContain(expected);
  expect(stdout.toString().match(/^OGRFeature/gm)).toHaveLength(features);
});

test("text from the air stays text in a spreadsheet, and negative numbers stay numbers", async () => {
  const csv = await exported("csv");
  expect(csv).toContain(`,"'=1+1,""<b>&]]>`);
  expect(csv).toContain(",38.998889,-76.841111,");
});

test("one beacon can be asked for as people type its ID", async () => {
  const { features } = JSON.parse(await exported("geojson", "--beacon", "2e1c0 10002 ffbff"));
  expect(features.map(({ properties }) => properties.hexId)).toEqual([NASA_ID, NASA_ID, NASA_ID]);
});

test("a wrong call or a fault says why and loses nothing", async () => {
  const older = join(scratch(), "older.xml");
  writeFileSync(older, "older");
  const missing = join(scratch(), "missing.db");
  const [format, beacon, self, empty, absent] = await Promise.all([
    safet(["export", "pdf", "--db", db]),
    safet(["export", "kml", "--db", db, "--beacon", "123"]),
    safet(["export", "kml", "--db", db, "-o", db]),
    safet(["export", "cap", "--db", db, "--search", "9", "-o", older]),
    safet(["export", "kml", "--db", missing]),
  ]);
  expect([format, beacon, self, empty, absent].map(({ code }) => code)).toEqual([2, 1, 1, 1, 1]);
  expect(beacon.stderr).toContain("holds no beacon 123");
  expect(self.stderr).toContain("is the log itself");
  expect(readFileSync(older, "utf8")).toBe("older");
  expect(existsSync(missing)).toBe(false);
});

test("an export never takes the place of the log's journal or of the settings", async () => {
  const [db, config] = [join(scratch(), "log.db"), join(scratch(), "safet.toml")];
  writeFileSync(config, "ppm = 3\n");
  using log = logbookWith([burstAt(4)], { path: db }).log;
  for (const kept of [`${log.path}-wal`, config]) {
    const before = readFileSync(kept);
    expect((await safet(["export", "csv", "--db", db, "--config", config, "-o", kept])).code).toBe(1);
    expect(readFileSync(kept)).toEqual(before);
  }
});

test.skipIf(lacksTool("xmllint") || lacksShared("schemas"))(
  "a burst with no position is kept, and is given none",
  async () => {
    const path = join(scratch(), "log.db");
    const hexes = [
      distressHex(1),
      distressHex(1, 50, -1),
      distressHex(1),
      distressHex(1),
      ELT_DT_HEX,
      CANCELLATION_HEX,
    ];
    logbookWith(
      hexes.map((hex, n) => burstAt(50 * n, hex)),
      { path },
    );
    const [kml, geojson] = await Promise.all(
      ["kml", "geojson"].map(async (format) => (await safet(["export", format, "--db", path])).stdout),
    );
    expect(validate(kml, "ogckml22.xsd")).toBe("- validates");
    const marks = kml
      .split("<Placemark")
      .slice(1)
      .map((mark) => [/<when>\S+T(\S+)\./.exec(mark)[1], /<name>(\w+)/.exec(mark)[1], mark.includes("<Point")]);
    expect(marks.sort()).toEqual([
      ["12:00:00", "DISTRESS", false],
      ["12:00:50", "DISTRESS", true],
      ["12:01:40", "DISTRESS", false],
      ["12:02:30", "DISTRESS", false],
      ["12:03:20", "DISTRESS", true],
      ["12:04:10", "CANCELLATION", false],
    ]);
    expect(JSON.parse(geojson).features.map(({ geometry }) => geometry !== null)).toEqual(marks.map((mark) => mark[2]));
  },
);
