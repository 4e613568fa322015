// What the exercise costs live: the compiled program and rtl_433 at once, each over the real driver and a played dongle.
import { readdirSync, readFileSync } from "node:fs";
import { attempt } from "../../src/common/errors.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";

const CN0_DB_HZ = 48;
const CLOCK_TICKS_PER_S = 100;
const RTL_433 = ["rtl_433", "-f", "406.3M", "-s", "1024k", "-F", "null"];

function usedS(folder) {
  const [userTicks, systemTicks] = readFileSync(`${folder}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13);
  return (Number(userTicks) + Number(systemTicks)) / CLOCK_TICKS_PER_S;
}

/** A process's time since its launch, less that of the thread which plays its dongles. */
export function ownProcessorS(pid) {
  const isDongle = (folder) => attempt(() => readFileSync(`${folder}/comm`, "utf8")) === "usb-dongle\n";
  const dongle = readdirSync(`/proc/${pid}/task`)
    .map((thread) => `/proc/${pid}/task/${thread}`)
    .find(isDongle);
  return usedS(`/proc/${pid}`) - usedS(dongle);
}

/** Each one's processor time at the middle and the end. `start(air)` gives a process, and how to count what it read. */
async function watch(lengthS, start) {
  const { PlayedDongles } = await import("../../test/support/usb-dongle/dongles.ts");
  const air = new PlayedDongles();
  air.homer({ cn0DbHz: CN0_DB_HZ });
  for (let burst = 0; burst < EXERCISE.burstCount; burst++)
    air.burst({ cn0DbHz: CN0_DB_HZ, inS: EXERCISE.firstBurstS + burst * EXERCISE.periodS });
  const launchedMs = performance.now();
  const { child, events = () => [] } = await start(air);
  try {
    const usedS = [];
    for (const share of [0.5, 1]) {
      await Bun.sleep(launchedMs + 1000 * share * lengthS - performance.now());
      usedS.push(ownProcessorS(child.pid));
    }
    const read = events().filter(({ type }) => type === "burst" || type === "homer").length;
    return { wholeS: usedS[1], laterS: usedS[1] - usedS[0], read };
  } finally {
    child.kill("SIGKILL");
  }
}

export async function liveCosts(lengthS) {
  const { startReceiver } = await import("../../test/support/safet.ts");
  const startTheirs = ({ env }) => ({
    child: Bun.spawn(RTL_433, { env: { ...process.env, ...env }, stderr: "ignore" }),
  });
  return await Promise.all([
    watch(lengthS, (air) => startReceiver([], air)),
    Bun.which("rtl_433") && watch(lengthS, startTheirs),
  ]);
}
