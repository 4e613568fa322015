import { expect, test } from "bun:test";
import { join } from "node:path";
import { safeName } from "../../src/server/piece.ts";
import { NASA, openCase } from "../support/case.ts";
import { SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { scratch } from "../support/safet.ts";
import { fieldsOf } from "../support/stale-pages.ts";

test("the history's filter shows the current search, and a whole day", async () => {
  await using safet = openCase();
  const html = await safet.html("/history?search=current&from=2026-01-31&to=2026-01-31");
  expect(html).toMatch(/<option value="1" selected/);
  expect(fieldsOf(html)).toMatchObject({ from: "2026-01-31T00:00", to: "2026-01-31T23:59" });
  const exact = await safet.html("/history?from=2026-01-31 12:00:05Z&to=2026-01-31T12:01:00");
  expect(fieldsOf(exact)).toMatchObject({ from: "2026-01-31T12:00:05", to: "2026-01-31T12:01:00" });
});

test("a map that has gone is said to be, in plain words", async () => {
  await using safet = openCase({ settings: { mapPath: join(scratch(), "bay.pmtiles") } });
  const text = await safet.text("/map");
  expect(text).toContain("The map file bay.pmtiles is not there");
  expect(text).not.toContain("ENOENT");
});

test("a long name keeps its beginning and its ending, and fits a disk", () => {
  const name = `Finistere ${"coast ".repeat(15)}2026.pmtiles`;
  expect(safeName(name)).toBe(name);
  expect(safeName(`Côte ${"é".repeat(300)}.mbtiles`)).toMatch(/^Côte é{93}\.mbtiles$/);
  expect(["", "..", "../a.zip", `a.${"b".repeat(300)}`].map(safeName)).toEqual([
    "_",
    "_.",
    "_._a.zip",
    `a.${"b".repeat(198)}`,
  ]);
});

test("a centre's positions follow the position format", async () => {
  await using safet = openCase({ settings: { positionFormat: "utm" } });
  const [offer] = (await safet.html(`/decode?hex=${encodeURIComponent(SIX_PARAGRAPHS)}`)).match(
    /decode\/expect.*?<\/dl>/s,
  );
  expect(offer).toMatch(/<dd>\d+[A-Z] \d+E \d+N/);
  expect(offer).not.toMatch(/<dd>\d+°/);
});
