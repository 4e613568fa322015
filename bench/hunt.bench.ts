// The hunt's meter and sound, from a dongle played below the real driver to Chromium.
import { median } from "../src/common/numbers.ts";
import { launchChromium, openScreen } from "../test/support/browser.ts";
import { lacksTool } from "../test/support/needs.ts";
import { openPhone, secureUrlOf } from "../test/support/phone.ts";
import { startReceiver } from "../test/support/safet.ts";
import { lacksDongle, PlayedDongles } from "../test/support/usb-dongle/dongles.ts";
import { type BenchOptions, printTable, verdict } from "./support/report.ts";

const HOMER_HZ = 121_500_000;

/** Notes when each piece of sound will leave the loudspeaker, and how loud it is. */
function noteSounds() {
  const { start } = AudioBufferSourceNode.prototype;
  window.sounds = [];
  AudioBufferSourceNode.prototype.start = function (atS) {
    const { currentTime, outputLatency } = this.context;
    const peak = Math.max(...this.buffer.getChannelData(0));
    window.sounds.push({ playedS: Date.now() / 1000 + atS - currentTime + outputLatency, peak });
    start.call(this, atS);
  };
}

async function meterRows(air, page): Promise<string[][]> {
  const rows = [];
  const levels = [35, 50, 65, 80, 95, 110, 125, 140].map((cn0DbHz) => [cn0DbHz, null]);
  for (const [cn0DbHz, otherDbHz] of [[45, null], [45, 85], ...levels]) {
    const signals = [air.homer({ frequencyHz: HOMER_HZ, cn0DbHz })];
    if (otherDbHz) signals.push(air.carrier({ frequencyHz: HOMER_HZ + 40_000, cn0DbHz: otherDbHz }));
    await Bun.sleep(2500);
    rows.push([cn0DbHz, otherDbHz ?? "none", await page.innerText(".level"), await page.innerText(".remark")]);
    for (const signal of signals) air.end(signal);
  }
  return rows;
}

/** A plain carrier is silence, so the homer's start on top of it can be timed. */
async function soundDelaysS(air, page): Promise<number[]> {
  const quiet = air.carrier({ frequencyHz: HOMER_HZ, cn0DbHz: 75 });
  await page.tap("#listen");
  const delaysS = [];
  for (let count = 0; count < 8; count++) {
    const { fromS } = air.homer({ frequencyHz: HOMER_HZ, cn0DbHz: 78, inS: 1, lengthS: 0.4 });
    await Bun.sleep(2000);
    const sounds = await page.evaluate(() => window.sounds.splice(0));
    delaysS.push((sounds.find(({ playedS, peak }) => playedS > fromS && peak > 0.15)?.playedS ?? Infinity) - fromS);
  }
  await page.tap("#listen");
  air.end(quiet);
  return delaysS;
}

/** A delay that is not allowed for would show as errors of opposite sign for the two ways of turning. */
async function sweepRows(air, browser, receiver): Promise<string[][]> {
  const truthDeg = 127;
  const homer = air.homer({ frequencyHz: HOMER_HZ });
  function aim(headingDeg): void {
    homer.cn0DbHz = 56 + 9 * Math.cos(((headingDeg - truthDeg) * Math.PI) / 180);
    air.set({});
  }
  await using phone = await openPhone(browser, secureUrlOf(receiver), null, { asPhone: false });
  await phone.page.goto("/hunt?target=121.500");
  const rows = [];
  for (const [tuner, speed] of [
    ["held", 60],
    ["shared", 30],
  ] as const) {
    for (const degPerS of [speed, -speed]) {
      const said = await phone.sweep(aim, { degPerS });
      rows.push([tuner, degPerS, said.replace(/\d+/, (deg) => `${Number(deg) - truthDeg}° off: ${deg}`)]);
    }
    await fetch(`${receiver.url}/hunt/release`, { method: "POST" });
  }
  return rows;
}

export async function run({ binary }: BenchOptions): Promise<void> {
  if (lacksDongle() || lacksTool("chromium")) return;
  const air = new PlayedDongles();
  await using receiver = await startReceiver(["--https-port", "0"], { binary, env: air.env });
  await using browser = await launchChromium();
  await using screen = await openScreen(browser, receiver.url);
  const { page } = screen;
  await page.addInitScript(noteSounds);
  await page.goto("/hunt?target=121.500");
  await page.tap("#hold-button");
  const delaysS = await soundDelaysS(air, page);
  const figures = [median(delaysS), Math.max(...delaysS)];
  printTable(
    "From the antenna to the browser's output, with the tuner held (target: 0.5 s)",
    ["Median s", "Slowest s", ""],
    [[...figures.map((delayS) => delayS.toFixed(2)), verdict(figures[1] < 0.5)]],
  );
  printTable("The meter", ["Homer dB-Hz", "Carrier 40 kHz away", "Reading", "Remark"], await meterRows(air, page));
  printTable(
    "Sweep, with an emulated compass",
    ["Tuner", "Degrees a second", "Answer"],
    await sweepRows(air, browser, receiver),
  );
}
