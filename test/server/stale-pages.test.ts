import { expect, test } from "bun:test";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { loadSettings } from "../../src/settings/file.ts";
import { openCase } from "../support/case.ts";
import { NASA_ID } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";
import { editFromStalePages, fieldsOf, step } from "../support/stale-pages.ts";

/** A kill leaves what is on the disk, so it is played by starting on a copy of that. */
function killable() {
  const start = (folder) => openCase({ folder, settings: loadSettings(join(folder, "safet.toml")).settings });
  let safet = start(scratch());
  return {
    get folder() {
      return safet.folder;
    },
    fetch: (path, init) => safet.get(path, init),
    async kill(_, posting) {
      await posting;
      const copy = scratch();
      cpSync(safet.folder, copy, { recursive: true, filter: (path) => !path.endsWith("-shm") });
      await safet[Symbol.asyncDispose]();
      safet = start(copy);
    },
    [Symbol.asyncDispose]: () => safet[Symbol.asyncDispose](),
  };
}

test("random edits from three stale pages, with failed writes and kills, lose nothing that was called saved", async () => {
  const totals = {};
  const forms = fc.constantFrom([0, 0, 1], [3, 3, 3], [4, 4, 3], [0, 2, 0]);
  await fc.assert(
    fc.asyncProperty(forms, fc.array(step, { minLength: 25, maxLength: 25 }), async (first, steps) => {
      await using station = killable();
      const counts = await editFromStalePages(station, first, steps);
      for (const key in counts) totals[key] = (totals[key] ?? 0) + counts[key];
    }),
    { seed: 27, numRuns: 12, endOnFailure: true },
  );
  expect(Math.min(...Object.values(totals)), JSON.stringify(totals)).toBeGreaterThanOrEqual(10);
});

test("what a flag set stays out of the file, and an edit by hand under it is not replaced unseen", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "safet.toml"), "homers_mhz = [243]\n");
  await using safet = openCase({ folder, settings: { homersHz: [156.8e6] } });
  const form = fieldsOf(await safet.html("/settings"));
  await safet.post("/settings", { ...form, french_homer: "add" });
  expect(loadSettings(safet.settingsPath).settings).toMatchObject({ homersHz: [121.375e6, 243e6], station: null });
  expect(safet.station.settings.current.homersHz).toEqual([121.375e6, 156.8e6]);
  writeFileSync(safet.settingsPath, "station = Skiff\nppm = 4\n");
  expect(await (await safet.post("/settings", { ...form, station: "Mine" })).text()).toContain("changed to “Skiff”");
  expect(await safet.text("/settings")).toContain("Crystal error (ppm) takes effect at the next start");
});

test("a password is not replaced unseen, and with no script one that was lost must be typed again", async () => {
  await using safet = openCase();
  const form = fieldsOf(await safet.html("/settings"));
  await safet.post("/settings", { tak_password: "theirs" });
  const refused = await safet.post("/settings", { ...form, tak_password: "mine" });
  const html = await refused.text();
  expect([refused.status, /theirs|mine\b/.test(html)]).toEqual([409, false]);
  expect(html).toMatch(/name="tak_password"[^>]* required/);
  await safet.post("/settings", { ...fieldsOf(html), tak_password: "mine" });
  expect(loadSettings(safet.settingsPath).settings.takPassword).toBe("mine");
});

test("a roll call's entry that was taken off, or given another ID, is not brought back unasked", async () => {
  await using safet = openCase();
  await safet.post("/roll-call/entry", { id: NASA_ID, name: "A", position: "10.1234567, 20.7654321" });
  const form = { ...fieldsOf(await safet.html(`/roll-call/entry?id=${NASA_ID}`)), name: "B" };
  await safet.post("/roll-call/off", { was: NASA_ID });
  const html = await (await safet.post("/roll-call/entry", form)).text();
  expect(html).toContain("taken off the list");
  await safet.post("/roll-call/entry", fieldsOf(html));
  await safet.post("/roll-call/entry", { was: NASA_ID, id: "970123456" });
  expect((await safet.post("/roll-call/entry", { ...form, name: "C" })).status).toBe(409);
  expect(safet.station.real.logbook.expected()).toMatchObject([
    { id: "970123456", name: "B", position: { lat: 10.1234567 } },
  ]);
});
