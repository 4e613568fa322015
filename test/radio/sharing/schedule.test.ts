import { expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { receiveModelled } from "../../support/modelled-tuner.ts";

const gapsOf = (spans) => spans.slice(1).map(({ fromS }, index) => fromS - spans[index].toS);
const within = (spans, fromS, toS) => spans.filter((span) => span.toS > fromS && span.fromS < toS);
const series = (startS, intervalsS, more) =>
  [0, ...intervalsS].map((_, count) => ({
    id: "beacon",
    startS: intervalsS.slice(0, count).reduce((sum, each) => sum + each, startS),
    ...more,
  }));

test.each([0.01, 0.03, 0.053, 0.076])(
  "with a retune of %d s, it is never away longer than a burst's opening",
  (retuneS) => {
    const { of } = receiveModelled({ retuneS, homer: [0, 60], lengthS: 60, settings: { signals: ["fgb", "homer"] } });
    expect(Math.max(...gapsOf(of("406")))).toBeLessThan(0.2);
    expect(Math.max(...gapsOf(of("121")))).toBeLessThan(0.6);
    expect(
      Math.min(
        ...of("121")
          .slice(0, -1)
          .map(({ fromS, toS }) => toS - fromS),
      ),
    ).toBeGreaterThan(0.025);
  },
);

test("stays for every burst of a stranger", () => {
  const random = new Random(1);
  const bursts = Array.from({ length: 40 }, (_, id) => ({
    id,
    generation: 1 + (id % 2),
    startS: 3 + 3.1 * id + random.uniform(),
  }));
  expect(receiveModelled({ bursts, homer: [0, 200], lengthS: 130 }).received).toHaveLength(40);
});

test("opens with the homer, and gives that up sooner when there is none", () => {
  const opening = (homer) => receiveModelled({ homer, lengthS: 3 }).of("121")[0];
  expect(opening([0, 9]).fromS).toBeLessThan(0.4);
  expect(opening([0, 0]).toS).toBeLessThan(opening([0, 9]).toS);
});

test("makes few looks while a known beacon is due, and learns to keep that short", () => {
  const looks = receiveModelled({ bursts: series(3, [53, 53, 53]), lengthS: 165 }).of("121");
  expect(Math.min(...gapsOf(within(looks, 3 + 47.5, 56.5)))).toBeGreaterThan(1.4);
  expect(within(looks, 109 + 47.5, 109 + 52).length).toBeGreaterThan(5);
  expect(within(looks, 161.8, 162.5)).toEqual([]);
});

test("keeps an eye on a homer while a strong beacon is due, but not at a weak one's cost", () => {
  const looksFor = (cn0DbHz) =>
    receiveModelled({ bursts: series(3, [53], { cn0DbHz }), homer: [0, 99], lengthS: 60 }).of("121");
  expect(Math.max(...gapsOf(looksFor(48)))).toBeLessThan(3.5);
  expect(within(looksFor(33), 50.5, 56.5)).toEqual([]);
});

test.each([
  ["the exercise", [53, 53, 53]],
  ["the usual spread", [47.5, 52.5, 49, 52.4]],
  ["an ELT(DT)", [5, 4.8, 5, 10, 9.8, 28.5, 27, 30]],
])("a slow tuner gets every later burst of %s by prediction", (_, intervalsS) => {
  for (const startS of [3, 3.7, 4.4]) {
    const bursts = series(startS, intervalsS);
    const { received, of } = receiveModelled({
      retuneS: 0.3,
      bursts,
      homer: [0, 999],
      lengthS: bursts.at(-1).startS + 2,
    });
    expect(received.map((burst) => burst.startS)).toEqual(
      bursts.map((burst) => burst.startS).filter((s) => s >= received[0].startS),
    );
    expect(Math.max(...gapsOf(of("121")))).toBeLessThan(12);
  }
});

test("neither an interferer nor a crowd of beacons shuts out the homer", () => {
  const jammed = receiveModelled({ busy: () => true, homer: [0, 99], lengthS: 30 });
  expect(Math.max(...gapsOf(jammed.of("121")))).toBeLessThan(3);
  const crowd = Array.from({ length: 12 }, (_, id) => series(3 + 4.1 * id, [50, 50], { id })).flat();
  const { of, received } = receiveModelled({ bursts: crowd, homer: [0, 999], lengthS: 150 });
  expect(received).toHaveLength(36);
  expect(Math.max(...gapsOf(of("121")))).toBeLessThan(4);
});

test.each([
  [0.03, 48, 3],
  [0.076, 48, 3],
  [0.053, 33, 8.5],
  [0.1, 48, 10],
  [0.3, 48, 11],
])("at %d s, a run of new beacons of %d dB-Hz leaves the homer unheard for under %d s", (retuneS, cn0DbHz, mostS) => {
  const random = new Random(2);
  const bursts = Array.from({ length: 60 }, (_, id) => ({ id, cn0DbHz, startS: 3 + 2 * id + random.uniform() }));
  const looks = receiveModelled({ retuneS, bursts, homer: [0, 999], lengthS: 130 }).of("121");
  expect(Math.max(...gapsOf([...looks, { fromS: 130 }]))).toBeLessThan(mostS);
});

test("an EPIRB's burst gives AIS more looks, and a slow tuner makes them only then", () => {
  const aisShare = (retuneS, epirb) =>
    receiveModelled({ retuneS, bursts: series(3, [5, 5], { epirb }), homer: [0, 99], lengthS: 45 }).share("AIS");
  expect(aisShare(0.04, true)).toBeGreaterThan(2 * aisShare(0.04, false));
  expect(aisShare(0.1, false)).toBe(0);
  expect(aisShare(0.1, true)).toBeGreaterThan(0);
});

test("a training beacon, once heard, loses no burst and costs 406 MHz none", () => {
  const bursts = [
    ...series(3, Array(7).fill(50.03), { band: "433", id: "training" }),
    ...series(20, Array(7).fill(49)),
  ];
  const settings = { extraBeaconRangesHz: [[433e6, 434e6]] };
  const { received } = receiveModelled({ bursts, settings, homer: [0, 999], lengthS: 370 });
  const training = received.filter(({ band }) => band === "433");
  expect(received.length - training.length).toBe(8);
  expect(training).toHaveLength(bursts.filter(({ band, startS }) => band && startS >= training[0].startS).length);
});
