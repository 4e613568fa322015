import { expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { bytesOf } from "../../../src/dsp/samples.ts";
import { encodeAisPosition, encodeAisText } from "../../../src/signals/ais/message/encode.ts";
import { aisBurst } from "../../../src/signals/ais/simulator.ts";
import { carrier, Scene } from "../../../src/signals/simulator/scene.ts";
import { AIS_A_HZ, AIS_B_HZ, randomReports, tally } from "../../support/ais.ts";
import { collectingDecoder, listenTo } from "../../support/listen.ts";

const RADIO = { rateHz: 250_000, centerHz: 162_060_000, signals: ["ais"] };
const SART = { mmsi: "970012345", lat: -33.8688, lon: -70.25 };
const send = (bytes, more) => aisBurst({ bytes, frequencyHz: AIS_A_HZ, cn0DbHz: 55, startS: 0.03, ...more });

test("gives a device's message with its channel, time, frequency and strength", () => {
  const [found, ...others] = listenTo([send(encodeAisPosition(SART), { frequencyHz: AIS_B_HZ - 4000 })], {
    ...RADIO,
    lengthS: 0.1,
    format: "cu8",
  });
  expect(others).toEqual([]);
  expect(found).toMatchObject({ ...SART, type: "ais", device: "AIS-SART", category: "distress" });
  expect(found.nmea).toStartWith("!AIVDM,1,1,,B,1");
  expect(found.t).toBeCloseTo(0.03, 4);
  expect(Math.abs(found.frequencyHz - (AIS_B_HZ - 4000))).toBeLessThan(10);
  expect(Math.abs(found.cn0DbHz - 55)).toBeLessThan(1.5);
});

test.each([
  ["at 47 dB-Hz", { cn0DbHz: 47 }, 37],
  ["at 110 dB-Hz, each only once", { cn0DbHz: 110 }, 40],
  ["with a tenth too little deviation", { cn0DbHz: 53, modulationIndex: 0.45 }, 39],
  ["with a tenth too much deviation", { cn0DbHz: 53, modulationIndex: 0.55 }, 39],
  ["from a transmitter that starts 1.5 kHz off", { cn0DbHz: 56, settlingHz: 1500 }, 39],
  ["with the bit rate 500 ppm off", { cn0DbHz: 52, bitRate: 9605 }, 40],
])("reads both channels, in either sense and 25 ppm off, %s", (_, impairments, least) => {
  const { sent, emitters, lengthS } = randomReports(new Random(1), {
    count: 40,
    channelsHz: [AIS_A_HZ, AIS_B_HZ],
    ...impairments,
  });
  const { right, wrong } = tally(listenTo(emitters, { ...RADIO, lengthS }), sent);
  expect(right).toBeGreaterThanOrEqual(least);
  expect(wrong).toBe(0);
});

test.each([24_000, 48_000, 62_500, 96_000])("reads a recording of %d S/s with a DC spike on the channel", (rateHz) => {
  const { sent, emitters, lengthS } = randomReports(new Random(2), { count: 10, cn0DbHz: 52 });
  const spike = carrier({ frequencyHz: AIS_A_HZ, cn0DbHz: 65 });
  const found = listenTo([...emitters, spike], { ...RADIO, rateHz, centerHz: AIS_A_HZ, lengthS });
  expect(tally(found, sent)).toEqual({ right: 10, wrong: 0 });
});

test("searches the whole width where the centre is unknown", () => {
  const channelsHz = [-50_000, -25_000, -8000, 0, 9000, 25_000, 44_000];
  const { sent, emitters, lengthS } = randomReports(new Random(3), { count: 21, channelsHz, cn0DbHz: 60 });
  const tuning = { startS: 0, rateHz: 128_000, centerHz: 0 };
  const iq = new Scene({ emitters }).render(new Float32Array(2 * Math.round(lengthS * tuning.rateHz)), tuning);
  const { found, decoder } = collectingDecoder(RADIO);
  for (let at = 0; at < iq.length; at += 12_800) {
    const bytes = bytesOf(iq.subarray(at, at + 12_800));
    decoder.push({ kind: "iq", bytes, format: "cf32", ...tuning, startS: at / 2 / tuning.rateHz, centerHz: null });
  }
  expect(tally(found, sent)).toEqual({ right: 21, wrong: 0 });
});

test.each([0.001, 0.3])("reads texts of every length, in blocks of %d s", (blockS) => {
  const texts = ["", "MOB TEST", "2E1C010002FFBFF", "?".repeat(30), "MAN OVERBOARD, ".repeat(10).trim()];
  const emitters = texts.map((text, index) =>
    send(encodeAisText({ mmsi: "972000001", text }), { startS: 0.01 + 0.06 * index }),
  );
  expect(listenTo(emitters, { ...RADIO, lengthS: 0.4, blockS }).map(({ text }) => text)).toEqual(texts);
});

test("reads a weak device in the slot after a strong ship, and beside one on the other channel", () => {
  const ship = encodeAisPosition({ mmsi: "366123456", lat: 1, lon: 2 });
  const emitters = [
    send(ship, { cn0DbHz: 95, frequencyHz: AIS_A_HZ + 400 }),
    send(ship, { cn0DbHz: 95, frequencyHz: AIS_B_HZ, startS: 0.03 + 256 / 9600 }),
    send(encodeAisPosition(SART), { cn0DbHz: 50, startS: 0.03 + 256 / 9600 }),
  ];
  expect(listenTo(emitters, { ...RADIO, lengthS: 0.1 }).map(({ mmsi }) => mmsi)).toEqual([SART.mmsi]);
  expect(listenTo(emitters, { ...RADIO, lengthS: 0.1, allAis: true })).toHaveLength(3);
});

test("reports within a look of 30 ms, and never from a transmission that a gap cut", () => {
  const { found, decoder } = collectingDecoder(RADIO);
  const starts = [0.003, 1.012, 1.99, 3.001];
  const scene = new Scene({ emitters: starts.map((startS) => send(encodeAisPosition(SART), { startS })) });
  const counts = [0, 1, 2, 3].map((startS) => {
    const tuning = { ...RADIO, startS };
    decoder.push({
      kind: "iq",
      format: "cf32",
      bytes: bytesOf(scene.render(new Float32Array(15_000), tuning)),
      ...tuning,
    });
    return found.length;
  });
  expect(counts).toEqual([1, 1, 1, 2]);
  expect(found[1].t).toBeCloseTo(3.001, 4);
  expect(decoder.rejections()).toEqual({ "ais: incomplete": 1 });
});

test("ships too weak to read never become a distress device", () => {
  const { emitters, lengthS } = randomReports(new Random(4), { count: 100, firstMmsi: 366_000_000, cn0DbHz: 43.5 });
  expect(listenTo(emitters, { ...RADIO, lengthS })).toEqual([]);
});
