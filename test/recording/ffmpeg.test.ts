import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { handheld } from "../../bench/support/fm-audio.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { lacksShared, lacksTool, sharedPath } from "../support/needs.ts";
import { burstIq, burstsIn, joined, RATE_HZ, readAll, saved, wav } from "../support/recording-files.ts";
import { safet, scratch } from "../support/safet.ts";

const burst = fgbBurst({ hex: EXERCISE.hex, frequencyHz: 0, cn0DbHz: 60, startS: 0.3 });
const AUDIO = handheld([burst], 3, { rateHz: RATE_HZ }).map((value) => 0.3 * value);
const HANDHELD = saved({ "x.wav": wav(AUDIO, "s16", { channels: 1 }) });

/** One run of ffmpeg makes them all. `outputs` are names with their options. */
function converted(input, outputs) {
  const folder = scratch();
  const args = Object.entries(outputs).flatMap(([name, options]) => [...options.split(" ").filter(Boolean), name]);
  const { stderr } = Bun.spawnSync(["ffmpeg", "-v", "error", "-i", input, ...args], { cwd: folder });
  expect(String(stderr)).toBe("");
  return Object.keys(outputs).map((name) => readFileSync(join(folder, name)));
}

test("without ffmpeg, the error names it", async () => {
  const path = saved({ "x.wav": joined("fLaC", Buffer.alloc(99)) });
  const { code, stderr } = await safet(["scan", path], { env: { PATH: scratch() } });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/FLAC.*install ffmpeg/)]);
});

describe.skipIf(lacksTool("ffmpeg"))("through ffmpeg,", () => {
  test("each kind is known by its content, whatever its name", async () => {
    const kinds = converted(HANDHELD, {
      "a.mp3": "-ac 2",
      "untagged.mp3": "-id3v2_version 0 -write_xing 0",
      "a.m4a": "",
      "a.ogg": "",
      "a.opus": "",
      "a.flac": "",
      "adpcm.wav": "-c:a adpcm_ima_wav",
    });
    const names = ["x_48k.cu8", "x", "-i http:x.wav", "x.mp3", "x.bin", "x.sdriq", "x.wav"];
    for (const [index, bytes] of kinds.entries()) {
      const { found, lengthS, warnings } = await burstsIn(saved({ [names[index]]: bytes }));
      expect([found, warnings]).toMatchObject([[{ hex: EXERCISE.hex }], []]);
      expect(Math.abs(lengthS - 3)).toBeLessThan(0.1);
    }
  });

  test("I/Q kept as FLAC is I/Q, from a pipe too", async () => {
    const [flac] = converted(saved({ "x.wav": wav(burstIq(), "s16") }), { "a.flac": "" });
    const flags = ["--json", "--center", "406.03M", "--signals", "fgb"];
    const { json } = await safet(["scan", "-", ...flags], { stdin: new Blob([flac]).stream() });
    expect(json()).toMatchObject([{ hex: EXERCISE.hex, frequencyHz: expect.closeTo(406_025_000, -1) }]);
  });

  test("what is cut off, and a second track, are said to be unread", async () => {
    const [flac, m4a] = converted(HANDHELD, { "a.flac": "", "a.m4a": "-map 0 -map 0" });
    const cut = await readAll(saved({ "x.flac": flac.subarray(0, flac.length / 2) }));
    expect(cut.warnings.join(" ")).toMatch(/Only 1\.\d s of its 3\.0 s/);
    expect((await readAll(saved({ "x.m4a": m4a }))).cautions.join(" ")).toContain("first of its 2 sound tracks");
    await expect(readAll(saved({ "x.m4a": m4a.subarray(0, 9000) }))).rejects.toThrow(/ffmpeg cannot read.*moov/);
  });

  test("a playlist does not lead to other files", async () => {
    const playlist = `#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\n${HANDHELD}\n#EXT-X-ENDLIST\n`;
    await expect(readAll(saved({ "x.mp3": playlist }))).rejects.toThrow(/ffmpeg cannot read/);
  });

  test.skipIf(lacksShared("recordings"))("a real handheld's recording keeps its bursts as a phone's M4A", async () => {
    const original = sharedPath("recordings/audio/gui_landevant_477570_31328.wav");
    const [m4a] = converted(original, { "a.m4a": "-ar 44100 -b:a 64k" });
    expect((await burstsIn(saved({ "x.m4a": m4a }))).found.map(({ hex }) => hex)).toEqual([
      "FFFED08E3F33EBDFC0FF039F6B379F3C0010",
      "FFFED08E3F33EBCBEF032429BF7712040D68",
    ]);
  });
});
