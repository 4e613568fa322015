import { expect, test } from "bun:test";
import { agrees } from "../../../support/fgb-trials.ts";
import { lacksShared, sharedPath } from "../../../support/needs.ts";
import { readJsonLines, safet } from "../../../support/safet.ts";

// In the relayed recording but not in its list. Each is a codeword with coherent content: a Dutch EPIRB whose MMSI
// ends in 000, a self-test from the United Arab Emirates whose position is in Abu Dhabi, and a Canadian test beacon
// that lies beneath a stronger burst and needs no bit corrected.
const UNLISTED = [
  "FFFE2F4F64EB261A69A68C71CC50",
  "FFFED09D6F11110618366E467C74B92D5273",
  "FFFE2F53CF771371970E85941B40",
];

const listed = (kind) => readJsonLines(sharedPath("recordings/expected.jsonl")).filter((each) => each.kind === kind);

async function scan({ file }) {
  const { code, json } = await safet(["scan", sharedPath(`recordings/${file}`), "--signals", "fgb", "--json"]);
  expect(code).toBe(0);
  return json();
}

test.skipIf(lacksShared("recordings"))(
  "every burst listed for the I/Q recordings is read, and none invented",
  async () => {
    for (const recording of listed("iq")) {
      const bursts = (await scan(recording)).filter(({ type }) => type === "burst");
      for (const { hex } of recording.bursts) {
        expect(bursts.filter((burst) => burst.hex.length === hex.length && agrees(burst, hex))).toHaveLength(1);
      }
      const known = [...recording.bursts.map(({ hex }) => hex), ...UNLISTED];
      expect(bursts.filter((burst) => !known.some((hex) => agrees(burst, hex)))).toEqual([]);
    }
  },
);

test.skipIf(lacksShared("faults"))("the Pluto script's burst is read", async () => {
  const { json } = await safet(["scan", sharedPath("faults/pluto-wrapped_406.025M_48k.cu8"), "--json"]);
  expect(json()).toMatchObject([{ hex: "FFFE2F970E00800127299B1E21F600657969", t: expect.closeTo(0.4, 2) }]);
});

test.skipIf(lacksShared("recordings"))("recordings of other things give nothing", async () => {
  for (const recording of listed("nothing")) expect(await scan(recording)).toEqual([]);
});
