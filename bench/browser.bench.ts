// Chromium's share of a core at the kiosk's size, against the compiled receiver on a played dongle.
// SAFET_OTHER may name another build, which is then measured in the same run.
import { readdirSync, readFileSync } from "node:fs";
import { median } from "../src/common/numbers.ts";
import { launchChromium, openScreen } from "../test/support/browser.ts";
import { lacksTool } from "../test/support/needs.ts";
import { startReceiver, until } from "../test/support/safet.ts";
import { lacksDongle, PlayedDongles } from "../test/support/usb-dongle/dongles.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const SETTLE_MS = 4000;
const SLICE_MS = 3000;
// The browser's own errands after it starts.
const START_MS = 15_000;
const TARGET_OF_OTHER = 0.5;

// What any page costs that keeps something moving.
const SPINNER = `<style>@keyframes turn { to { rotate: 1turn } }</style>
<div style="width: 4em; height: 4em; background: red; animation: turn 1s linear infinite"></div>`;

/** User and system time by thread, of all the browser's processes. */
async function threadTimesS(session): Promise<Map<string, number>> {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const timesS = new Map();
  for (const { id } of processInfo) {
    try {
      for (const thread of readdirSync(`/proc/${id}/task`))
        timesS.set(thread, Number.parseInt(readFileSync(`/proc/${id}/task/${thread}/schedstat`, "utf8"), 10) / 1e9);
    } catch {
      // It has just ended.
    }
  }
  return timesS;
}

async function percentOfCore(session): Promise<number> {
  const [before, startMs] = [await threadTimesS(session), performance.now()];
  await Bun.sleep(SLICE_MS);
  const after = await threadTimesS(session);
  const usedS = [...after].reduce((sum, [thread, timeS]) => sum + timeS - (before.get(thread) ?? 0), 0);
  return (100_000 * usedS) / (performance.now() - startMs);
}

/** The median leaves out the errands that the browser runs now and then, whatever the page. */
async function usualPercent(session, slices: number): Promise<number> {
  await Bun.sleep(SETTLE_MS);
  const percents = [];
  while (percents.length < slices) percents.push(await percentOfCore(session));
  return median(percents);
}

async function pageShares(browser, binary: string, measure: () => Promise<number>): Promise<Map<string, number>> {
  const air = new PlayedDongles();
  await using receiver = await startReceiver([], { binary, env: air.env });
  await using screen = await openScreen(browser, receiver.url);
  const { page } = screen;
  air.homer();
  await until(async () => (await receiver.status()).signals.homerState === "present", "the homer");
  await until(async () => {
    air.burst();
    await Bun.sleep(2000);
    return (await receiver.status()).signals.beacons.length > 0;
  }, "a burst");
  const shares = new Map();
  await page.goto("/");
  shares.set("Status with an alarm", await measure());
  await page.tap("#alarm button");
  await page.waitForSelector("#alarm", { state: "detached" });
  shares.set("Status", await measure());
  await page.goto("/hunt");
  shares.set("Hunt, tuner shared", await measure());
  await page.tap("#hold-button");
  shares.set("Hunt, tuner held", await measure());
  return shares;
}

export async function run({ full, binary }: BenchOptions): Promise<void> {
  if (lacksDongle() || lacksTool("chromium")) return;
  await using browser = await launchChromium();
  const session = await browser.newBrowserCDPSession();
  const measure = () => usualPercent(session, full ? 7 : 3);
  const spinner = await browser.newPage({ viewport: { width: 800, height: 480 } });
  await Bun.sleep(START_MS);
  await spinner.setContent(SPINNER);
  const spinning = await measure();
  await spinner.close();
  const ours = await pageShares(browser, binary, measure);
  const others = process.env.SAFET_OTHER ? await pageShares(browser, process.env.SAFET_OTHER, measure) : null;
  const compared = (share: number, other: number) => [
    other.toFixed(1),
    (share / other).toFixed(2),
    verdict(share <= TARGET_OF_OTHER * other),
  ];
  printTable(
    `Chromium at 800 by 480, where a spinning square takes ${spinning.toFixed(1)} % of a core`,
    ["Page", "% of a core", "Over the square", ...(others ? ["The other build", "Over that", "Target 0.5"] : [])],
    [...ours].map(([name, share]) => [
      name,
      share.toFixed(1),
      (share / spinning).toFixed(2),
      ...(others ? compared(share, others.get(name)) : []),
    ]),
  );
}
