import { expect, test } from "bun:test";
import { hexToBits } from "../../../src/common/bits.ts";
import { Random } from "../../../src/common/random.ts";
import { bytesOf } from "../../../src/dsp/samples.ts";
import { planTunings } from "../../../src/radio/tuning-plan.ts";
import { DEFAULT_PLAN, planBands } from "../../../src/signals/bands.ts";
import { readSlot, writeSlot } from "../../../src/signals/sarp/frame.ts";
import { bodyOf } from "../../../src/tracking/events.ts";
import { collectingDecoder } from "../../support/listen.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { readJsonLines } from "../../support/safet.ts";
import { beaconHex, IDLE, randomMessages, score, slotOf, spoiled, streamOf } from "../../support/sarp-stream.ts";

/** `heard(startS)` may withhold blocks. */
function eventsIn(slots, { rateHz = 48_000, centerHz = 1544.5e6, heard = () => true, ...options } = {}) {
  const iq = streamOf(slots, { rateHz, offsetHz: 7000, ...options });
  const { found, decoder } = collectingDecoder({ signals: ["sarp"] });
  for (let from = 0; from < iq.length; from += 9998) {
    const block = { kind: "iq", format: "cf32", rateHz, centerHz, startS: from / 2 / rateHz };
    if (heard(block.startS)) decoder.push({ ...block, bytes: bytesOf(iq.slice(from, from + 9998)) });
  }
  decoder.finish();
  return found.map((each) => bodyOf(each, () => []));
}

const random = new Random(5);
const [LONG, SHORT] = [true, false].map((isLong) => beaconHex(random, isLong));
const at = (tick, hex, more) => slotOf({ hex, tick, hz: 406_030_000, ...more });
const flipped = (slot, index) => slot.slice(0, index) + (1 - slot[index]) + slot.slice(index + 1);

test.each([
  ["D609291C0607911314169B2D0454F3AC378824030EDDA321", 918_275, 406_033_110, -117.45],
  ["D6051D1D8830659FA71B5565DC04908F4000DAA580000001", 967_704, 406_031_640, -124.05],
])("the words %s are read, and written the same", (words, tick, hz, dbm) => {
  const noted = readSlot(hexToBits(words));
  expect(writeSlot(noted, false)).toEqual(hexToBits(words));
  expect(noted).toMatchObject({ tick, live: false, uplinkHz: hz, uplinkDbm: expect.closeTo(dbm) });
});

test.each([
  ["35 kHz off, inverted and sweeping", { rateHz: 96_000, offsetHz: -35_000, driftHzPerS: 315, indexRad: -0.35 }],
  ["crossing a strong spike", { offsetHz: 250, driftHzPerS: -315, tones: [[0, 20]] }],
  ["at rest on 0 Hz", { offsetHz: 0 }],
  ["deeply modulated, with a fast clock", { indexRad: 1.1, bitRate: 2410 }],
  ["beside a stronger carrier, with no centre frequency", { rateHz: 44_100, centerHz: null, tones: [[9000, 15]] }],
])("a stream is read whole at 54 dB-Hz: %s", (_, options) => {
  const sent = randomMessages(new Random(1), 20);
  expect(score(sent, eventsIn(sent.map(slotOf), options))).toEqual({ read: 20, wrong: 0 });
});

test("a message has the satellite's frequency, and the carrier's apart", () => {
  expect(eventsIn([at(77, LONG, { live: true })])).toMatchObject([
    {
      type: "downlink",
      hex: `FFFE2F${LONG}`,
      tick: 77,
      live: true,
      frequencyHz: expect.closeTo(406_030_000, 1),
      carrierHz: expect.closeTo(1_544_507_000, -1),
    },
  ]);
});

test("a weak stream loses messages, and gives none wrong", () => {
  const sent = randomMessages(new Random(2), 90);
  const { read, wrong } = score(sent, eventsIn(sent.map(slotOf), { cn0DbHz: 49, rateHz: 24_000, fadeDb: 3 }));
  expect([read > 10, read < 90, wrong]).toEqual([true, true, 0]);
});

test("a gap costs only the messages that it touches", () => {
  const sent = randomMessages(new Random(3), 24);
  const events = eventsIn(sent.map(slotOf), { heard: (startS) => startS < 1 || startS > 1.1 });
  expect(score(sent, events)).toEqual({ read: 22, wrong: 0 });
});

test("repeats, bad parity, idle slots and housekeeping are left out", () => {
  const slots = [
    at(1, LONG, { live: true }),
    IDLE,
    at(1, LONG),
    at(2, LONG),
    at(1, SHORT),
    at(3, `CE3E00${LONG.slice(6)}`),
  ];
  const events = eventsIn([
    ...slots,
    flipped(at(4, LONG), 30),
    flipped(at(5, LONG), 180),
    flipped(at(6, SHORT), 150),
    ...slots,
  ]);
  expect(events.map(({ tick, hex }) => [tick, hex.slice(6)])).toEqual([
    [1, LONG],
    [2, LONG],
    [1, SHORT],
  ]);
});

test("three corrections need another message to vouch for them, and a doubtful second field is dropped", () => {
  const thrice = at(1, spoiled(LONG, 30, 50, 70));
  expect(eventsIn([thrice])).toEqual([]);
  const events = eventsIn([thrice, at(2, spoiled(LONG, 40, 90, 120)), at(3, spoiled(LONG, 115, 125))]);
  expect(events.map(({ tick, hex, grade }) => [tick, hex.slice(6), grade])).toEqual([
    [1, LONG, "complete"],
    [2, LONG, "complete"],
    [3, spoiled(LONG, 115, 125).slice(0, 22), "valid"],
  ]);
});

test.skipIf(lacksShared("satellite"))(
  "of thirteen real messages, the five that the satellite misread are refused",
  () => {
    const real = readJsonLines(sharedPath("satellite/pds-messages.jsonl"));
    const events = eventsIn(
      real.map(({ hex, ticks, hz, realtime, cn0_code }) =>
        slotOf({ hex, tick: ticks, hz, live: realtime === 1, cn0Code: cn0_code }),
      ),
    );
    expect(events.map(({ tick }) => tick)).toEqual(real.filter(({ bch }) => bch !== "fails").map(({ ticks }) => ticks));
    expect(events.at(-1)).toMatchObject({ hexId: "2226282D36FFBFF", lat: expect.closeTo(45.0333, 3), live: false });
  },
);

test("asking for satellites changes neither the rate nor the tuning of the other bands", () => {
  const usual = planTunings(planBands(DEFAULT_PLAN));
  const bands = planBands({ ...DEFAULT_PLAN, signals: [...DEFAULT_PLAN.signals, "sarp"], repeaterHz: 1_544_185_000 });
  const { rateHz, centersHz } = planTunings(bands);
  expect([rateHz, [...centersHz].slice(0, -2)]).toEqual([usual.rateHz, [...usual.centersHz]]);
  expect(bands.slice(-2)).toMatchObject([
    { ownTuner: true },
    { ownTuner: true, channels: [{ centerHz: 1_544_210_000 }] },
  ]);
});
