import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import { stationName } from "../../src/log/own-name.ts";
import { draftRestore } from "../../src/station/backup/restore.ts";
import { Swap, settleRestore } from "../../src/station/backup/swap.ts";
import { bursts, eventsIn, withLog } from "../support/log-events.ts";
import { backUpBesideReceiver } from "../support/long-log.ts";
import { lacksTool } from "../support/needs.ts";
import { notifySocket } from "../support/notify-socket.ts";
import { SAFET, safet, scratch, startReceiver, until } from "../support/safet.ts";
import { storedEvents, storedLog } from "../support/stored-logs.ts";
import { lacksDongle } from "../support/usb-dongle/dongles.ts";

/** A log and its settings, in folders of their own, as on a card. */
function card(files = {}, events = []) {
  const root = scratch();
  const [db, config] = ["data/log.db", "boot/safet.toml"].map((name) => join(root, name));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  if (events.length > 0) withLog(db, "write", (log) => log.append(events));
  const read = (name) => readFileSync(join(root, name), "latin1");
  const all = () =>
    readdirSync(root, { recursive: true })
      .sort()
      .map((name) => [name, statSync(join(root, name)).isFile() && Bun.hash(read(name))]);
  return { root, db, config, flags: ["--db", db, "--config", config], read, all };
}

const unit = (board, password) => `hotspot = SAFE-T-ABCD\npassword = ${password}\nboard = ${board}\n`;
const FILES = {
  "boot/safet.toml": 'mqtt_password = "secret"\nmqtt_ca_file = "ca.pem"\n',
  "boot/ca.pem": "certificate",
  "boot/case.txt": "country = US",
  "boot/unit.txt": unit("one", "known"),
  "data/maps/área 1.pmtiles": "tiles",
};
const used = () => card({ "boot/safet.toml": "ppm = 3\n", "boot/unit.txt": unit("one", "new") }, bursts(100, 9));
const notesOf = (db) => withLog(db, "read", (log) => log.notes());

const original = card(FILES, bursts(0, 5));
withLog(original.db, "write", (log) => {
  log.bootNumber("first");
  log.saveSearch(log.startSearch(), { name: "Capsule" });
  log.remember("kept roll calls", [{ title: "Crew", list: [] }]);
  stationName(null, log);
});
const backup = join(scratch(), "backup.zip");
const made = await safet(["backup", ...original.flags, "--maps", "-o", backup]);

test.skipIf(lacksTool("unzip"))("a backup is a ZIP file that only its owner can read", () => {
  expect(made).toMatchObject({ code: 0, stderr: expect.stringContaining("5 events") });
  expect(statSync(backup).mode & 0o777).toBe(0o600);
  expect(Bun.spawnSync(["unzip", "-t", backup]).success).toBe(true);
  expect(Bun.spawnSync(["unzip", "-p", backup, "settings/safet.toml"]).stdout.toString()).toContain("secret");
});

test("a restore brings everything back, sets aside what was there, and uses no id again", async () => {
  const target = used();
  const before = eventsIn(target.db);
  expect((await safet(["restore", backup, ...target.flags])).code).toBe(0);
  expect(eventsIn(target.db)).toEqual(eventsIn(original.db));
  expect(notesOf(target.db)).toMatchObject(notesOf(original.db));
  for (const [name, text] of Object.entries(FILES)) expect(target.read(name)).toBe(text);
  expect(eventsIn(`${target.db}.before-restore-1`)).toEqual(before);
  expect(target.read("boot/safet.toml.before-restore-1")).toBe("ppm = 3\n");
  expect(withLog(target.db, "write", (log) => log.append(bursts(50, 1)))[0].id).toBe(10);
  expect(readdirSync(dirname(target.db)).sort()).toEqual(["log.db", "log.db.before-restore-1", "maps"]);

  expect((await safet(["restore", `${target.db}.before-restore-1`, ...target.flags])).code).toBe(0);
  expect(eventsIn(target.db)).toEqual(before);
  expect(eventsIn(`${target.db}.before-restore-2`)).toHaveLength(6);
});

test("the same case keeps its name, and another gets its own and keeps its hotspot", async () => {
  const nameOf = ({ db }) => withLog(db, "write", (log) => stationName(null, log));
  const name = nameOf(original);
  rmSync(dirname(original.db), { recursive: true });
  const other = card({ "boot/unit.txt": unit("two", "its own") });
  await Promise.all([original, other].map(({ flags }) => safet(["restore", backup, ...flags])));
  expect(nameOf(original)).toBe(name);
  expect([eventsIn(other.db).length, nameOf(other) === name]).toEqual([5, false]);
  expect(other.read("boot/unit.txt")).toContain("its own");
});

function zipOf(manifest, files = {}) {
  const zip = new ZipFile();
  const whole = { format: 1, logFormat: 2, version: "", made: null, events: 0, files: Object.keys(files), ...manifest };
  const notes = '{"boots":[],"searches":[],"memos":{}}';
  const entries = { "safet-backup.json": JSON.stringify(whole), "log/notes.json": notes, "log/events.jsonl": "" };
  for (const [name, text] of Object.entries({ ...entries, ...files })) zip.addBuffer(Buffer.from(text), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** In this process, for speed. Gives the refusal, or null. */
async function tryRestore(bytes, { db, config }) {
  const path = join(scratch(), "file");
  writeFileSync(path, bytes);
  using swap = new Swap(db);
  return await draftRestore(path, "file", { logPath: db, settingsPath: config }, swap).then(
    ({ files }) => void swap.commit(files),
    (error) => error.message,
  );
}

test("what is cut short, newer, foreign or names another place is refused, and nothing changes", async () => {
  const target = used();
  const before = target.all();
  const good = readFileSync(backup);
  const events = JSON.stringify(storedEvents("release-0.2").slice(0, 3));
  const climbing = (await zipOf({}, { "settings/xx/a.txt": "" })).toString("latin1").replaceAll("/xx/", "/../");
  const refusals = [
    [good.subarray(0, -30), /damaged or cut short/],
    [good.subarray(0, 400), /damaged or cut short/],
    ["", /not a SAFE-T backup/],
    ["[]", /not a SAFE-T backup/],
    ['[{"id":1}]', /damaged/],
    [events.slice(0, -1), /cut short/],
    [events.slice(0, -40), /cut short/],
    [readFileSync(storedLog("release-0.2")).subarray(0, 40_960), /damaged/],
    [await zipOf({ format: 2, files: "changed" }), /newer/],
    [await zipOf({ logFormat: 99 }), /newer/],
    [await zipOf({}, { "settings/safet.toml": "format = 99" }), /newer/],
    [await zipOf({ events: 1 }), /cut short/],
    [await zipOf({ files: ["settings/case.txt"] }), /lacks/],
    [Buffer.from(climbing, "latin1"), /damaged/],
    ...["settings/deeper/a.txt", "settings/.profile", "data/log.db", "maps/a.txt", "a.txt"].map(async (name) => [
      await zipOf({}, { [name]: "" }),
      /belongs in no backup/,
    ]),
  ];
  for (const [bytes, words] of await Promise.all(refusals)) {
    expect(await tryRestore(bytes, target)).toMatch(words);
    expect(target.all()).toEqual(before);
  }
});

test("a changed byte is refused, unless it is one that means nothing", async () => {
  const good = readFileSync(backup);
  const target = used();
  let [before, refused] = [target.all(), 0];
  for (let at = 0; at < good.length; at += 53) {
    if (await tryRestore(Buffer.from(good).fill(good[at] ^ 4, at, at + 1), target)) {
      expect(target.all()).toEqual(before);
      refused++;
    } else {
      expect(eventsIn(target.db)).toEqual(eventsIn(original.db));
      for (const [name, text] of Object.entries(FILES)) expect(target.read(name)).toBe(text);
    }
    before = target.all();
  }
  expect(refused).toBeGreaterThan(20);
});

test.skipIf(lacksTool("strace"))("killed at any rename, a restore leaves the old or the new whole", async () => {
  const small = join(scratch(), "small.zip");
  const source = card({ "boot/safet.toml": "ppm = 7\n" }, bursts(0, 5));
  await safet(["backup", ...source.flags, "-o", small]);
  const found = [];
  for (let nth = 1, ended = false; !ended; nth++) {
    const target = used();
    const calls = "rename,renameat,renameat2";
    const strace = ["strace", "-o", "/dev/null", `--trace=${calls}`, `--inject=${calls}:signal=KILL:when=${nth}`];
    ended = (await safet(["restore", small, ...target.flags], { command: [...strace, ...SAFET] })).code === 0;
    if (nth === 5) await safet(["export", "csv", "--db", target.db]);
    else settleRestore(target.db);
    const isNew = eventsIn(target.db).length === 5;
    expect(target.read("boot/safet.toml")).toBe(isNew ? "ppm = 7\n" : "ppm = 3\n");
    expect(eventsIn(target.db + (isNew ? ".before-restore-1" : ""))).toHaveLength(9);
    expect(target.all().filter(([name]) => /\.restor/.test(name))).toEqual([]);
    found.push(isNew ? "new" : "old");
    expect(nth).toBeLessThan(20);
  }
  expect(found.join()).toMatch(/^(old,){2,}(new,){4,}new$/);
});

test("a running receiver's log is not replaced, and a killed one's is set aside with its latest events", async () => {
  const target = used();
  await using receiver = await startReceiver([...target.flags, "--radio", "none"]);
  expect(await safet(["restore", backup, ...target.flags])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Stop it"),
  });
  expect(target.read("boot/safet.toml")).toBe("ppm = 3\n");
  withLog(target.db, "write", (log) => log.append(bursts(200, 1)));
  await receiver.stop("SIGKILL");
  expect((await safet(["restore", backup, ...target.flags])).code).toBe(0);
  expect([target.db, `${target.db}.before-restore-1`].map((path) => eventsIn(path).length)).toEqual([5, 10]);
});

test("a page's restore waits for an alarm, and never tells systemd that the service is stopping", async () => {
  const [target, systemd] = [used(), notifySocket()];
  const from = join(target.root, "boot/old.zip");
  cpSync(backup, from);
  await using receiver = await startReceiver([...target.flags, "--radio", "none"], systemd);
  const post = (route, fields) => fetch(receiver.url + route, { method: "POST", body: new URLSearchParams(fields) });
  expect((await post("/backup/restore", { from: backup })).status).toBe(404);
  expect((await post("/backup/restore", { from })).status).toBe(409);
  await post("/acknowledge", { keys: (await receiver.status()).signals.alarms.map(({ key }) => key).join(" ") });
  expect((await post("/backup/restore", { from })).status).toBe(200);
  const told = [];
  await until(() => told.push(...systemd.take()) && told.lastIndexOf("READY=1") > 0, "the second start");
  expect(told).not.toContain("STOPPING=1");
  expect(await (await fetch(`${receiver.url}/backup`)).text()).toContain("Restored 5 events");
});

test("a log that is damaged or missing leaves the last backup as it was", async () => {
  const [target, output] = [used(), join(scratch(), "last.zip")];
  cpSync(backup, output);
  {
    using db = new Database(target.db);
    db.run("UPDATE events SET body = replace(body, '38.99', '39.99') WHERE id = 4");
  }
  const tries = [
    [...target.flags, "-o", output],
    ["--db", `${target.db}x`, "-o", output],
    [...target.flags, "-o", target.db],
  ];
  const results = await Promise.all(tries.map((flags) => safet(["backup", ...flags])));
  expect(results.map(({ code }) => code)).toEqual([1, 1, 2]);
  expect(results[0].stderr).toContain("event 4 fails its checksum");
  expect(readFileSync(output)).toEqual(readFileSync(backup));
  expect(existsSync(`${output}.unfinished`)).toBe(false);
});

test("a 0.2 card's log comes along, as its file or as the events that a phone saved", async () => {
  const [old, fromFile, fromPhone] = [storedLog("release-0.2"), card(), card()];
  const events = storedEvents("release-0.2");
  const pages = [events.slice(0, 20), events.slice(15)].map((page) => JSON.stringify(page)).join("");
  expect(await tryRestore(pages, fromPhone)).toBeUndefined();
  expect((await safet(["restore", dirname(old), ...fromFile.flags])).code).toBe(0);
  withLog(old, "write", () => {});
  for (const { db } of [fromFile, fromPhone]) expect(eventsIn(db)).toEqual(eventsIn(old));
  expect(notesOf(fromFile.db)).toMatchObject(notesOf(old));
});

test.skipIf(lacksDongle())("a long log is backed up beside a receiver that misses nothing", async () => {
  const { command, restores, sent, heard } = await backUpBesideReceiver(3000);
  expect([heard, ...restores.map(({ whole }) => whole)]).toEqual([sent, true, true]);
  for (const { peakMb } of [command, ...restores]) expect(peakMb).toBeLessThan(200);
});
