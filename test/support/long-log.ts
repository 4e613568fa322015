import { Database } from "bun:sqlite";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { rowValues } from "../../src/log/event-rows.ts";
import { TrackedSearch } from "../../src/log/tracked-search.ts";
import { encodeStandardLocation } from "../../src/signals/sarsat/fgb/message/encode.ts";
import { burst, withLog } from "./log-events.ts";
import { SAFET, scratch, startReceiver, until } from "./safet.ts";
import { PlayedDongles } from "./usb-dongle/dongles.ts";

/** Bursts of 50 beacons, in searches of 100,000, written without a flush. */
export function writeLongLog(path, count) {
  const boot = withLog(path, "write", (log) => {
    for (let done = 100_000; done < count; done += 100_000) log.startSearch();
    return log.bootNumber("earlier");
  });
  {
    using db = new Database(path);
    db.run("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA cache_size = -200000; BEGIN");
    using insert = db.prepare("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    for (let id = 1; id <= count; id++) {
      const changes = { id, search: Math.ceil(id / 100_000), boot, uid: crypto.randomUUID() };
      insert.run(...rowValues(burst(id, { ...changes, hexId: `2E1C0100${1000000 + (id % 50)}` })));
    }
    db.run("COMMIT");
  }
  withLog(path, "write", (log) => new TrackedSearch(log, log.currentSearch));
}

/** Each checksum covers its event's id, search, time and body. */
function sumOf(path, throughId) {
  using db = new Database(path);
  return db.query("SELECT count(*), sum(checksum % 1000003) FROM events WHERE id <= ?").values(throughId).join();
}

const peakMbOf = (pid) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) * 0.001024;

async function measured(args) {
  const startMs = performance.now();
  const child = Bun.spawn([...SAFET, ...args], { stderr: "pipe", env: { XDG_CONFIG_HOME: scratch() } });
  // The kernel's own account of a child includes the size of its parent.
  let peakMb = 0;
  const watch = setInterval(() => {
    try {
      peakMb = peakMbOf(child.pid) || peakMb;
    } catch {}
  }, 20);
  const [said, code] = await Promise.all([child.stderr.text(), child.exited]);
  clearInterval(watch);
  if (code !== 0) throw new Error(said);
  return { seconds: (performance.now() - startMs) / 1000, peakMb };
}

/** Backs a long log up beside its receiver, by command and by page, while beacons transmit. Then restores each. */
export async function backUpBesideReceiver(count) {
  const folder = scratch();
  const [db, byCommand, byPage] = ["log.db", "command.zip", "page.zip"].map((name) => join(folder, name));
  writeLongLog(db, count);
  const air = new PlayedDongles();
  await using receiver = await startReceiver(["--db", db, "--signals", "fgb"], air);
  await until(() => receiver.events().some(({ state }) => state === "ready"), "the radio");
  const sent = [];
  const transmit = () => {
    const hex = encodeStandardLocation({ countryCode: 368, serial: sent.length + 1, lat: 39, lon: -77 });
    sent.push(air.burst({ hex, inS: 0.3 }));
  };
  transmit();
  const beacons = setInterval(transmit, 1500);
  const command = await measured(["backup", "--db", db, "-o", byCommand]);
  const startMs = performance.now();
  await Bun.write(byPage, await fetch(`${receiver.url}/backup.zip`));
  const page = { seconds: (performance.now() - startMs) / 1000, peakMb: peakMbOf(receiver.child.pid) };
  clearInterval(beacons);
  const heard = () => sent.filter(({ hex }) => receiver.events().some((event) => event.hex === hex)).length;
  await until(() => heard() === sent.length, "the last burst", 15_000).catch(() => {});
  await receiver.stop();
  const restores = [];
  for (const file of [byCommand, byPage]) {
    const figures = await measured(["restore", file, "--db", `${file}.db`]);
    restores.push({ ...figures, whole: sumOf(`${file}.db`, count) === sumOf(db, count) });
  }
  const [logMb, backupMb] = [db, byCommand].map((path) => Bun.file(path).size / 1e6);
  return { folder, command, page, restores, sent: sent.length, heard: heard(), logMb, backupMb };
}
