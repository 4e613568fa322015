import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { join } from "node:path";
import { lacksTool } from "../support/needs.ts";
import { distressHex } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";
import { NASA, NO_FIX, openCase } from "../support/site.ts";

test("lists tracks, this case and other stations with their levels, framing the most urgent", async () => {
  await using safet = openCase({ settings: { position: { lat: 10, lon: 179 } } });
  safet.burst(NASA.hex);
  safet.burst(NO_FIX.hex);
  for (const lon of [179.5, 179.5, -179.75]) {
    safet.pass(50);
    safet.burst(distressHex(1, 10, lon), { cn0DbHz: 51 });
  }
  safet.relay("cutter-7", { stationPosition: { lat: 11, lon: -179 }, cn0DbHz: 44 });
  const { marks } = await (await safet.get("/api/map")).json();
  expect(marks).toMatchObject([
    { kind: "distress", framed: true, resolutionDeg: 1 / 900, track: [{ lon: 179.5 }, { lon: -179.75 }] },
    { kind: "test", framed: false },
    { kind: "own", lines: ["This case", "Beacon 51 dB-Hz"] },
    { kind: "station", lat: 11, lines: ["cutter-7", "Beacon 44 dB-Hz · 0 s ago"] },
  ]);
});

test("serves an MBTiles file's pictures, whose rows count from the south", async () => {
  const mbtilesPath = join(scratch(), "map.mbtiles");
  using db = new Database(mbtilesPath);
  db.run(
    "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); INSERT INTO tiles VALUES (3, 2, 6, x'89504E47')",
  );
  await using safet = openCase({ settings: { mbtilesPath } });
  expect(await safet.html("/map")).toContain('data-min-zoom="3" data-max-zoom="3"');
  expect((await safet.get("/tiles/3/2/1")).headers.get("content-type")).toBe("image/png");
  expect((await safet.get("/tiles/3/2/6")).status).toBe(204);
});

test.skipIf(lacksTool("ogr2ogr"))("draws the vector tiles that GDAL writes", async () => {
  const folder = scratch();
  const feature = (type, coordinates) => ({
    type: "Feature",
    properties: { name: "A<B" },
    geometry: { type, coordinates },
  });
  const features = [feature("Point", [-90, 0]), feature("LineString", JSON.parse("[[0, 0], [90, 0]]"))];
  await Bun.write(join(folder, "roads.geojson"), JSON.stringify({ type: "FeatureCollection", features }));
  await Bun.$`ogr2ogr -f MBTiles -dsco MAXZOOM=1 map.mbtiles roads.geojson`.cwd(folder).quiet();
  await using safet = openCase({ settings: { mbtilesPath: join(folder, "map.mbtiles") } });
  expect(await safet.html("/tiles/0/0/0")).toMatch(/d="M2048 2048 3072 2048".*<text x="64" y="128"[^>]*>A&lt;B</);
});

test("a map file that cannot be read is named, and the coastline stays", async () => {
  await using safet = openCase({ settings: { mbtilesPath: import.meta.path } });
  const html = await safet.html("/map");
  expect(html).toMatch(/Cannot read the map file map\.test\.ts.*id="map"/);
  expect(html).not.toContain("data-max-zoom");
});
