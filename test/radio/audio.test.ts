import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { eventsOf, radioEvents, untilStatus } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { pageText, safet, scratch, startReceiver, until } from "../support/safet.ts";

/** An arecord that notes its arguments, plays a WAV's samples at their pace in odd-sized pieces, and then fails. */
function fakeArecord(folder) {
  const script = `#!${process.execPath}
    await Bun.write("${folder}/arguments", process.argv.slice(2).join("\\n"));
    const wav = Buffer.from(await Bun.file("${folder}/burst.wav").bytes());
    const startMs = performance.now();
    for (let at = wav.indexOf("data") + 8; at < wav.length; at += 1921) {
      await Bun.sleep(Math.max(0, startMs + at / 96 - performance.now()));
      await Bun.write(Bun.stdout, wav.subarray(at, at + 1921));
    }
    console.error("arecord: pcm_read:2221: read error: No such device");`;
  writeFileSync(join(folder, "arecord"), script, { mode: 0o755 });
  return { env: { PATH: `${folder}:${process.env.PATH}` } };
}

test.concurrent("a sound card gives a burst, and is reported and reopened when it fails", async () => {
  const folder = scratch();
  const made = await safet([
    "simulate",
    "--hex",
    EXERCISE.hex,
    "--audio",
    "fm",
    "--rate",
    "48000",
    "-o",
    join(folder, "burst.wav"),
  ]);
  expect(made.code).toBe(0);
  await using receiver = await startReceiver(["--radio", "audio:plughw:1,0 $(id)"], fakeArecord(folder));
  expect(await until(() => eventsOf(receiver, "burst")[0], "a burst")).toMatchObject({
    hex: EXERCISE.hex,
    frequencyHz: null,
  });
  const events = await radioEvents(receiver, 3);
  expect(events.slice(0, 3).map(({ state }) => state)).toEqual(["ready", "lost", "ready"]);
  expect(eventsOf(receiver, "radio").some(({ detail }) => /No such device|stopped sending/.test(detail))).toBe(true);
  await until(
    () => readFileSync(join(folder, "arguments"), "utf8").includes("-D\nplughw:1,0 $(id)\n"),
    "the device's name",
  );
});

test.concurrent("a sound card's bands are unknown until its user says what the handheld is tuned to", async () => {
  const folder = scratch();
  await safet([
    "simulate",
    "homer",
    "--audio",
    "am",
    "--rate",
    "48000",
    "--duration",
    "40",
    "-o",
    join(folder, "burst.wav"),
  ]);
  await using receiver = await startReceiver(["--radio", "audio"], fakeArecord(folder));
  // What it does hear is still shown.
  const before = await untilStatus(receiver, ({ signals }) => signals.homerState === "present");
  expect(before.bands.map(({ listening, watch }) => listening || watch)).toEqual(["unknown", "unknown", "unknown"]);
  expect(before.signals.beaconState).toBe("unknown");
  expect(await pageText(receiver, "/")).toMatch(/Say so in Settings.*Tuning unknown/);

  await fetch(`${receiver.url}/settings`, { method: "POST", body: new URLSearchParams({ handheld_mhz: "406.025" }) });
  const after = await untilStatus(receiver, ({ bands }) => bands[0]?.listening);
  expect(after.bands.map(({ watch }) => watch)).toEqual(["one channel", "deaf", "deaf"]);
  expect(after.bands[0].signals).toEqual(["fgb"]);
  expect(await pageText(receiver, "/")).toContain("not heard Only 406.025 MHz");
});

test.concurrent.skipIf(lacksTool("arecord"))(
  "the real arecord takes our arguments, and its refusal is passed on",
  async () => {
    const result = await safet(["doctor", "--json", "--radio", "audio:null", "--radio", "audio:nonesuch"]);
    expect(result.json().slice(0, 2)).toMatchObject([
      { topic: "audio:null", level: "ok" },
      { level: "fault", detail: expect.stringMatching(/audio open error.*arecord -L/) },
    ]);
  },
);

test.concurrent.skipIf(lacksTool("arecord"))("a card that lacks our format is converted by ALSA", async () => {
  const cwd = scratch();
  const bindings = "bindings [{ slave a channel 0 } { slave a channel 1 }]";
  writeFileSync(join(cwd, ".asoundrc"), `pcm.stereo { type multi slaves.a { pcm null channels 2 } ${bindings} }`);
  const env = { ...process.env, HOME: cwd };
  const bare = Bun.spawnSync(["arecord", "-D", "stereo", "-c", "1", "-f", "S16_LE", "-s", "1"], { env });
  expect(bare.stderr.toString()).toContain("Channels count non available");
  const result = await safet(["doctor", "--json", "--radio", "audio:stereo"], { cwd, env });
  expect(result.json()[0].detail).toContain("Sound card stereo");
});

test.concurrent("with no arecord, it says what to install", async () => {
  expect((await safet(["doctor", "--radio", "audio"], { env: { PATH: scratch() } })).stdout).toContain("alsa-utils");
});
