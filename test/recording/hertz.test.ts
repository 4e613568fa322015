import { expect, test } from "bun:test";
import { parseHertz, parseRadioFrequency } from "../../src/recording/hertz.ts";

test.each([
  ["250k", 250_000],
  ["250K", 250_000],
  ["1.024M", 1_024_000],
  ["1,024m", 1_024_000],
  ["2.4 MS/s", 2_400_000],
  ["37.5ksps", 37_500],
  ["1e6", 1_000_000],
  ["2.4E+6", 2_400_000],
  ["1,024,000", 1_024_000],
  ["1 024 000", 1_024_000],
  ["-12k", -12_000],
  ["", null],
  ["fast", null],
  ["1.2.3", null],
  ["0x100", null],
  ["Infinity", null],
])("%p is %p Hz", (text, hz) => expect(parseHertz(text)).toBe(hz));

test.each(["406.025M", "406.025 MHz", "406025000", "406025k", "406.025e6", "406.025", "406,025", "406025"])(
  "%p is channel B",
  (text) => expect(parseRadioFrequency(text)).toBe(406_025_000),
);
