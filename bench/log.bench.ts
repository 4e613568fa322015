import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../src/common/numbers.ts";
import { Log } from "../src/log/log.ts";
import { TrackedSearch } from "../src/log/tracked-search.ts";
import { burst, withLog } from "../test/support/log-events.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const EVENTS = 100_000;

function processorMs(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Until the radio's `ready` event has been committed and announced. */
async function launchMs(binary: string, folder: string, path: string): Promise<[wall: number, processor: number]> {
  const recording = join(folder, "quiet_406.05M_250k.cu8");
  writeFileSync(recording, Buffer.alloc(5_000_000, 127));
  const args = ["run", "--appliance", "--json", "--port", "0", "--db", path, "--radio", `file:${recording}`];
  const startMs = performance.now();
  const child = Bun.spawn([binary, ...args], { env: { XDG_CONFIG_HOME: folder }, stderr: "ignore" });
  const { value } = await child.stdout.getReader().read();
  const wallMs = performance.now() - startMs;
  child.kill("SIGKILL");
  await child.exited;
  if (!Buffer.from(value ?? []).includes('"ready"')) throw new Error("The receiver did not report a ready radio");
  return [wallMs, Number(child.resourceUsage()?.cpuTime.total) / 1000];
}

export async function run({ binary, full }: BenchOptions): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "safet-bench-"));
  const [empty, large] = ["empty.db", "large.db"].map((name) => join(folder, name));
  const trials = Array.from({ length: full ? 15 : 5 });
  withLog(large, "write", (log: Log) => {
    const boot = log.bootNumber("earlier");
    for (let first = 0; first < EVENTS; first += 1000) {
      const of = (n: number) => burst(n, { boot, uid: crypto.randomUUID(), hexId: `2E1C0100${1000000 + (n % 50)}` });
      log.append(Array.from({ length: 1000 }, (_, n) => of(first + n)));
    }
  });

  // A receiver keeps the digest up as it logs. Only a log from the first release comes without one.
  const digestMs = processorMs(() => withLog(large, "keep", (log: Log) => new TrackedSearch(log, 1)));

  const launches = [];
  for (const [name, path] of Object.entries({ Empty: empty, "100,000 events of 50 beacons": large })) {
    const times = [];
    for (const _ of trials) times.push(await launchMs(binary, folder, path));
    const [wallMs, cpuMs] = [0, 1].map((column) => median(times.map((each) => each[column])));
    launches.push([name, wallMs.toFixed(0), cpuMs.toFixed(0), verdict(wallMs <= 1000)]);
  }
  printTable("From launch to listening", ["Log", "Elapsed, ms", "Processor, ms", "Within 1 s"], launches);

  const openMs = median(
    trials.map(() =>
      processorMs(() => withLog(large, "keep", (log: Log) => new TrackedSearch(log, 1).tracker.beacons())),
    ),
  );
  const log = new Log(large, "keep");
  const commitMs = processorMs(() => {
    for (let n = 0; n < 200; n++) log.append([burst(EVENTS + n)]);
  });
  log.close();
  const megabytes = statSync(large).size / 1e6;
  writeFileSync(large, readFileSync(large).fill(0, 0, 4096));
  let salvaged = 0;
  const salvageMs = processorMs(() => {
    salvaged = withLog(large, "keep", (each: Log) => each.count({ types: ["burst"] }));
  });
  printTable(
    `A log of 100,000 events (${megabytes.toFixed(0)} MB)`,
    ["Task", "Processor, ms"],
    [
      ["Open it and rebuild the screen", openMs.toFixed(0)],
      ["The same with no digest, which happens once", digestMs.toFixed(0)],
      ["Commit one event", (commitMs / 200).toFixed(2)],
      [`Salvage it with its first page destroyed (${salvaged} of ${EVENTS + 200} bursts)`, salvageMs.toFixed(0)],
    ],
  );
  rmSync(folder, { recursive: true });
}
