// Debian's real SoapySDR and its rtlsdr module, over the real librtlsdr and the played dongle.
import { describe, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { eventsOf, hearBurst, homerOn, radioEvents, untilStatus } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { safet, scratch, startReceiver, until } from "../support/safet.ts";
import { MODULES } from "../support/soapy-radios/radios.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const MODULE = `${MODULES}/librtlsdrSupport.so`;
// Only the module under test is loaded, so that no other goes looking for real radios or servers.
const only = (air) => ({ env: { ...air.env, SOAPY_SDR_ROOT: scratch(), SOAPY_SDR_PLUGIN_PATH: MODULE } });

describe.skipIf(lacksDongle() || lacksTool(MODULE))("through SoapySDR", () => {
  test.concurrent("a radio hears both bands through stalls, and again after a replug", async () => {
    const air = new PlayedDongles({ ppm: 30, stallOneIn: 8 });
    air.homer();
    const args = ["--radio", "soapy:driver=rtlsdr", "--ppm", "30", "--bias-tee", "--gain", "30"];
    await using receiver = await startReceiver(args, only(air));
    expect((await homerOn(receiver)).frequencyHz).toBeCloseTo(EXERCISE.homerHz, -3);
    await untilStatus(receiver, ({ radios }) => radios[0].retries > 0);
    expect(air.notes("gain").at(-1).value).toBe(29.7);
    air.setState("unplugged");
    await radioEvents(receiver, 2);
    air.setState("ok");
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
    expect(
      eventsOf(receiver, "radio")
        .map(({ state }) => state)
        .join(),
    ).toMatch(/^ready,(lost,)+ready$/);
    expect(await receiver.stop()).toBe(0);
    await until(() => air.notes("bias-tee").at(-1).value === 0, "the bias tee to be off");
    expect(air.notes("bias-tee")[0].value).toBe(1);
  });

  test.concurrent.each([
    ["soapy", "unplugged", /finds no radio.*SoapySDRUtil/],
    ["soapy:hackrf", "ok", /finds no radio with driver=hackrf/],
    ["soapy", "busy", /would not open \(Unable to open/],
    ["soapy", { model: "no-tuner" }, /tuner chip does not answer/],
    ["soapy", { model: "v4l" }, /too old.*Blog V4L/],
  ])("%s with a dongle that is %j names the fault", async (spec, dongle, advice) => {
    const { stdout, code } = await safet(["doctor", "--radio", spec], only(new PlayedDongles({ dongles: [dongle] })));
    expect(stdout).toMatch(advice);
    expect(code).toBe(1);
  });
});

test("with no SoapySDR, it says what to install", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "libSoapySDR.so.0.8"), "");
  const { stdout } = await safet(["doctor", "--radio", "soapy"], { env: { LD_LIBRARY_PATH: folder } });
  expect(stdout).toMatch(/FAULT +soapy: SoapySDR 0.8 is missing.*apt install/);
});
