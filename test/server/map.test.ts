import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { NASA, NO_FIX, openCase, PHONE } from "../support/case.ts";
import { lacksShared, lacksTool, sharedPath } from "../support/needs.ts";
import { distressHex } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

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
    { kind: "own", lines: ["This case", "Beacon 51 dB-Hz, fair"] },
    { kind: "station", lat: 11, lines: ["cutter-7", "Beacon 44 dB-Hz, weak · 0 s ago"] },
  ]);
});

const fileOf = async (safet) => (await (await safet.get("/api/map")).json()).file;

test("serves an MBTiles file's pictures, whose rows count from the south", async () => {
  const mapPath = join(scratch(), "map.mbtiles");
  using db = new Database(mapPath);
  db.run(
    "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); INSERT INTO tiles VALUES (3, 2, 6, x'89504E47')",
  );
  await using safet = openCase({ settings: { mapPath } });
  expect(await fileOf(safet)).toMatchObject({ minZoom: 3, maxZoom: 3 });
  expect((await fileOf(safet)).corners).toEqual([
    [expect.closeTo(66.51, 1), -90],
    [expect.closeTo(79.17, 1), -45],
  ]);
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
  await using safet = openCase({ settings: { mapPath: join(folder, "map.mbtiles") } });
  expect(await safet.html("/tiles/0/0/0")).toMatch(
    /d="M2048 2048 3072 2048".*<text x="25.00%" y="50.00%"[^>]*>A&lt;B</,
  );
});

test.skipIf(lacksTool("ogr2ogr")).each([
  ["OpenMapTiles", ["transportation", "water"], true],
  ["Shortbread", ["streets", "ocean"], true],
  ["roads alone", ["transportation"], false],
])("in %s, a tile with no sea is land or left clear, and no ferry is a road", async (_, [roads, sea], isLand) => {
  const folder = scratch();
  const line = (properties, lat) => ({
    properties,
    geometry: {
      type: "LineString",
      coordinates: [
        [45, lat],
        [90, lat],
      ],
    },
  });
  const layer = (name, features) =>
    Bun.write(
      join(folder, `${name}.geojson`),
      JSON.stringify({ type: "FeatureCollection", features: features.map((each) => ({ type: "Feature", ...each })) }),
    );
  await layer(roads, [line({ class: "minor" }, 10), line({ class: "ferry" }, 20), line({ kind: "ferry" }, 30)]);
  await Bun.$`ogr2ogr all.gpkg ${roads}.geojson`.cwd(folder).quiet();
  if (sea) await layer(sea, [line({}, -40)]);
  if (sea) await Bun.$`ogr2ogr -update all.gpkg ${sea}.geojson`.cwd(folder).quiet();
  await Bun.$`ogr2ogr -f MBTiles -dsco MAXZOOM=1 map.mbtiles all.gpkg`.cwd(folder).quiet();
  await using safet = openCase({ settings: { mapPath: join(folder, "map.mbtiles") } });
  const tile = await safet.html("/tiles/1/1/0");
  expect([tile.includes("<rect"), tile.match(/M\d+ \d+ /g).length]).toEqual([isLand, 1]);
});

test("a map file that cannot be read is named, and the coastline stays", async () => {
  await using safet = openCase({ settings: { mapPath: import.meta.path } });
  const html = await safet.html("/map");
  expect(html).toMatch(/Cannot read the map file map\.test\.ts.*id="map"/);
  expect(await fileOf(safet)).toBeNull();
});

test.skipIf(lacksShared("finding"))("a PMTiles file is added in pieces, checked, used and removed", async () => {
  await using safet = openCase();
  const bytes = await Bun.file(sharedPath("finding/wedel-vector.pmtiles")).bytes();
  const put = (name, offset, end, size = bytes.length, init = {}) =>
    safet.get(`/maps?${new URLSearchParams({ name, offset, size })}`, {
      method: "PUT",
      body: bytes.slice(offset, end),
      ...init,
    });
  expect((await put("a.pmtiles", 0, 9, 9, { peer: PHONE })).status).toBe(403);
  expect(await (await put("a.zip", 0, 9)).text()).toContain("ends in .pmtiles");
  expect(await (await put("a.pmtiles", 0, 9, 1e15)).text()).toContain("there is room for");
  expect(await (await put("a.pmtiles", 0, 99_999, 99_999)).text()).toContain("cut short");
  expect(await (await put("a.pmtiles", 99_999)).text()).toContain("broken off");
  expect(readdirSync(join(safet.folder, "maps"))).toEqual([]);
  expect((await put("my/wedel.pmtiles", 0, 300_000)).status).toBe(204);
  expect((await put("my/wedel.pmtiles", 300_000)).status).toBe(201);
  const path = join(safet.folder, "maps/my_wedel.pmtiles");
  expect(await Bun.file(safet.settingsPath).text()).toContain(path);
  expect((await fileOf(safet)).maxZoom).toBe(14);
  expect(await safet.html("/map")).toMatch(/id="map".*© OpenStreetMap contributors/);
  expect(await safet.html("/tiles/14/8634/5291")).toMatch(/^<svg.*<path d="M\d/);
  for (const tile of ["14/1/1", "2/9/9", "40/0/0"]) expect((await safet.get(`/tiles/${tile}`)).status).toBe(204);
  expect((await safet.post("/maps", { remove: safet.settingsPath })).status).toBe(404);
  await safet.post("/maps", { remove: path });
  expect(safet.station.settings.current.mapPath).toBeNull();
  expect((await safet.post("/maps", { remove: path })).status).toBe(404);
  await safet.post("/maps", { erase: path });
  expect(readdirSync(join(safet.folder, "maps"))).toEqual([]);
});
