import { expect, test } from "bun:test";
import { Decoder } from "../../src/decoder/decoder.ts";
import { Shedding, sheddingWarning } from "../../src/decoder/shedding.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { say } from "../../src/words/say.ts";

const COSTS = { fgb: 0.2, homer: 0.1, sgb: 0.3, ais: 0.2 };

/** A processor whose speed is `speedAt(t)`, behind a queue of 4 s. Returns each change of what is shed. */
function play(lengthS, speedAt, signals = DEFAULT_SETTINGS.signals) {
  const shedding = new Shedding(signals);
  const changes = [];
  for (let nowS = 0, queuedS = 0, shed = ""; nowS < lengthS; nowS += 0.1) {
    const cost = signals.reduce((sum, signal) => sum + (shedding.shed.includes(signal) ? 0 : COSTS[signal]), 0);
    const doneS = Math.min(queuedS + 0.1, (0.1 * speedAt(nowS)) / cost);
    queuedS = Math.min(4, queuedS + 0.1 - doneS);
    shedding.note(nowS, (doneS * cost) / speedAt(nowS), queuedS < 1e-9 ? 0 : queuedS / 4);
    if (shedding.shed.join() !== shed) changes.push({ atS: nowS, shed: shedding.shed.join() });
    shed = shedding.shed.join();
  }
  return changes;
}

test.each([
  ["keeps up", () => 1, []],
  ["pauses for a second", (t) => (t > 5 && t < 6 ? 0.01 : 2), []],
  ["is a little slow", () => 0.7, ["ais"]],
  ["is far too slow", () => 0.1, ["ais", "ais,sgb"]],
  ["recovers", (t) => (t < 10 ? 0.1 : 2), ["ais", "ais,sgb", "ais", ""]],
])("a processor that %s", (_, speedAt, story) => {
  expect(play(100, speedAt).map(({ shed }) => shed)).toEqual(story);
});

test("a signal that proves too much again is tried ever more rarely", () => {
  const tries = play(600, () => 0.55).filter(({ shed }, at) => at > 0 && shed === "ais");
  expect(tries.length).toBeWithin(2, 5);
});

test("the only signal is never given up, and the warning names what is", () => {
  expect(play(20, () => 0.01, ["ais"])).toEqual([]);
  expect(sheddingWarning(["ais", "sgb"]).map((each) => say(each))).toEqual([
    expect.stringMatching(/cannot keep up.*AIS or second-generation/),
  ]);
});

test("a decoder gets nothing while its signal is shed, and then a gap", () => {
  const handed = [];
  const see = ({ afterGap }, { signal }) => handed.push(signal + (afterGap ? " after a gap" : ""));
  const decoder = new Decoder({ settings: DEFAULT_SETTINGS, onDetection() {}, captures: { see } });
  const stream = { kind: "iq", format: "cu8", rateHz: 256_000, centerHz: 406.05e6, bytes: new Uint8Array(51_200) };
  for (const [index, shed] of [[], ["sgb"], []].entries()) {
    decoder.shed = shed;
    decoder.push({ ...stream, startS: index / 10 });
  }
  expect(handed).toEqual(["fgb", "sgb", "fgb", "fgb", "sgb after a gap"]);
});
