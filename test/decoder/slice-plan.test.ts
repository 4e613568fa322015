import { expect, test } from "bun:test";
import { planSlices } from "../../src/decoder/slice-plan.ts";
import { planBands } from "../../src/signals/bands.ts";
import { DEFAULT_HOMERS_HZ } from "../../src/signals/homer/signal.ts";
import { DEFAULT_SIGNALS } from "../../src/signals/list.ts";

const plan = (more) =>
  planBands({ signals: DEFAULT_SIGNALS, homersHz: DEFAULT_HOMERS_HZ, extraBeaconRangesHz: [], ...more });
const ranges = (stream, signals = DEFAULT_SIGNALS) =>
  planSlices(plan({ signals }), signals, stream).flatMap((slice) => slice.ranges);

test("homers that one tuning covers share a band, and every band has its own name", () => {
  const bands = plan({ homersHz: [...DEFAULT_HOMERS_HZ, 243e6, 121.99e6], extraBeaconRangesHz: [[433e6, 434e6]] });
  expect(bands.map(({ name, channels }) => [name, channels.length])).toEqual([
    ["406", 2],
    ["121", 3],
    ["121.990", 1],
    ["243", 1],
    ["433", 1],
    ["AIS", 2],
  ]);
  expect(plan({ signals: ["homer"] }).map(({ name }) => name)).toEqual(["121"]);
});

test("both generations share one downconversion of 406.0-406.1 MHz and 25 kHz either side", () => {
  const [slice, ...others] = planSlices(plan(), DEFAULT_SIGNALS, { rateHz: 1_024_000, centerHz: 406_300_000 });
  expect(others).toEqual([]);
  expect(slice.ranges).toMatchObject([{ signal: "fgb", lowHz: -325_000, highHz: -175_000 }, { signal: "sgb" }]);
});

test.each([null, 433_920_000])("with centre %p, tiles cover the whole width with no gap", (centerHz) => {
  const tiles = ranges({ rateHz: 2_400_000, centerHz }, ["homer"]);
  expect([tiles[0].lowHz, tiles.at(-1).highHz]).toEqual([-1_200_000, 1_200_000]);
  expect(tiles.slice(1).map(({ lowHz }) => lowHz)).toEqual(tiles.slice(0, -1).map(({ highHz }) => highHz));
});

test("a signal is not looked for in samples too slow to hold it", () => {
  expect(ranges({ rateHz: 8000, centerHz: null }).map(({ signal }) => signal)).toEqual(["fgb", "homer"]);
});
