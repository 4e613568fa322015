import { expect, test } from "bun:test";
import { copyFileSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { Log } from "../../src/log/log.ts";
import { BLANK_RECORD } from "../../src/log/search-record.ts";
import { TrackedSearch } from "../../src/log/tracked-search.ts";
import { publicJson, say } from "../../src/words/say.ts";
import { burst, bursts, eventsIn, withLog } from "../support/log-events.ts";
import { scratch } from "../support/safet.ts";

const PAGE = 4096;
const newPath = () => join(scratch(), "log.db");
const LONG_MEMO = Array.from({ length: 3000 }, (_, n) => n);

function fill(log, count) {
  log.bootNumber("first");
  log.saveSearch(1, { ...BLANK_RECORD, name: "Côte" });
  log.remember("long", LONG_MEMO);
  return log.append(bursts(1, count));
}

const soundPath = newPath();
const events = withLog(soundPath, "write", (log) => fill(log, 200));
const sound = readFileSync(soundPath);

function damaged(damage, bytes = sound) {
  const path = newPath();
  const copy = Buffer.from(bytes);
  writeFileSync(path, damage(copy) ?? copy);
  return path;
}

const pageWith = (bytes, text) => Math.floor(bytes.indexOf(text) / PAGE) * PAGE;
const wipePageWith = (text) => (bytes) => bytes.fill(0xa5, pageWith(bytes, text), pageWith(bytes, text) + PAGE);

test.each([
  ["its header destroyed", (bytes) => bytes.fill(0x55, 0, PAGE), 200],
  ["a page of events destroyed", wipePageWith('"uid":"event-100"'), 195],
  ["its end cut off", (bytes) => bytes.subarray(0, bytes.length / 2 + 123), 60],
  ["one digit of a position changed", (bytes) => void bytes.write("7", bytes.lastIndexOf('"lat":38') + 6), 199],
  ["nothing left", (bytes) => bytes.fill(0xff), 0],
])("a log with %s is set aside unchanged and salvaged", (_, damage, least) => {
  const path = damaged(damage);
  const before = readFileSync(path);
  expect(() => withLog(path, "read", (log) => log.verify())).toThrow(/damaged/);
  const added = withLog(path, "keep", (log) => {
    expect(JSON.parse(publicJson(log.health()))).toMatchObject({
      heldEvents: 0,
      warning: expect.stringContaining("kept as log.db.damaged-1"),
    });
    return log.append([burst(999)])[0];
  });
  expect(readFileSync(`${path}.damaged-1`).equals(before)).toBe(true);
  const salvaged = eventsIn(path).slice(0, -1);
  expect(salvaged.length).toBeGreaterThanOrEqual(least);
  expect(salvaged).toEqual(salvaged.map(({ id }) => events[id - 1]));
  expect(added.id).toBeGreaterThan(200);
  withLog(path, "keep", (log) => expect(log.health().warning).toBeNull());
});

test("searches, memos and boots are salvaged too, and a second damaged log does not replace the first", () => {
  const path = damaged((bytes) => bytes.fill(0, 0, PAGE));
  withLog(path, "keep", (log) => {
    expect([log.searches()[0].name, log.recall("long"), log.bootNumber("first")]).toEqual(["Côte", LONG_MEMO, 1]);
  });
  writeFileSync(path, "rubbish".repeat(999));
  withLog(path, "keep", () => {});
  expect([1, 2].map((n) => readFileSync(`${path}.damaged-${n}`).length)).toEqual([sound.length, 6993]);
});

test("a lost boot's number is not used again, which would misdate its events", () => {
  withLog(damaged(wipePageWith("first")), "keep", (log) => expect(log.bootNumber("second")).toBe(2));
});

test.each([
  ["an empty main file", (path) => writeFileSync(path, "")],
  ["a destroyed main file", (path) => writeFileSync(path, Buffer.alloc(PAGE, 1))],
  ["a destroyed header", (path) => writeFileSync(`${path}-wal`, readFileSync(`${path}-wal`).fill(7, 0, 32))],
])("events that a power cut left in the write-ahead log survive %s", (_, damage) => {
  const [running, path] = [newPath(), newPath()];
  const logged = withLog(running, "keep", (log) => {
    const all = [...fill(log, 20), ...log.append([burst(21)])];
    for (const part of ["", "-wal"]) copyFileSync(running + part, path + part);
    return all;
  });
  damage(path);
  withLog(path, "keep", () => {});
  expect(eventsIn(path)).toEqual(logged);
});

test("damage that a query meets later costs only its own page", () => {
  const large = newPath();
  withLog(large, "write", (log) => fill(log, 4500));
  const path = damaged(wipePageWith('"uid":"event-2000"'), readFileSync(large));
  const log = new Log(path, "keep");
  const boot = log.bootNumber("second");
  const [announced] = log.append([burst(5000, { boot })]);
  expect(log.health().warning).toBeNull();
  const shown = [...log.each({})];
  expect(shown.length).toBeGreaterThanOrEqual(4496);
  expect(shown.at(-1)).toEqual(announced);
  expect(say(log.health().warning)).toContain("damaged");
  expect(log.bootNumber("second")).toBe(boot);
  log.close();
  expect(eventsIn(path)).toEqual(shown);
});

test("a salvage that a power cut stopped starts again", () => {
  const path = damaged((bytes) => bytes.fill(0, 0, PAGE));
  renameSync(path, `${path}.damaged`);
  withLog(path, "write", (log) => log.append(bursts(1, 50)));
  withLog(path, "keep", () => {});
  expect(eventsIn(path)).toEqual(events);
  expect(existsSync(`${path}.damaged`)).toBe(false);
});

test("whatever is overwritten, the receiver carries on and shows no event that was not logged", () => {
  const blot = fc.tuple(
    fc.integer({ min: 100, max: sound.length - 1 }),
    fc.uint8Array({ minLength: 1, maxLength: 600, size: "max" }),
  );
  fc.assert(
    fc.property(fc.array(blot, { minLength: 1, maxLength: 12 }), (blots) => {
      const path = damaged((bytes) => {
        for (const [at, noise] of blots) Buffer.from(noise).copy(bytes, at);
      });
      withLog(path, "keep", (log) => {
        const [added] = log.append([burst(999, { boot: log.bootNumber("second") })]);
        new TrackedSearch(log, log.currentSearch);
        const shown = [...log.each({})];
        expect(shown.pop()).toEqual(added);
        expect(shown.length).toBeGreaterThanOrEqual(200 - 10 * blots.length);
        expect(shown).toEqual(shown.map(({ id }) => events[id - 1]));
      });
    }),
    { seed: 6, numRuns: 20 },
  );
});
