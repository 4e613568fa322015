import { expect, test } from "bun:test";
import { SampleRing } from "../../src/dsp/sample-ring.ts";

test("reads by time across the wrap, with zeros for gaps, the forgotten and the future", () => {
  const ring = new SampleRing(1, 5);
  ring.write(Float32Array.of(1, 1, 2, 2, 3, 3, 4, 4), 10);
  ring.write(Float32Array.of(7, 7), 16);
  const out = new Float32Array(14);
  expect(ring.read(11.2, out)).toBe(11);
  expect([...out].filter((_, index) => index % 2 === 0)).toEqual([0, 3, 4, 0, 0, 7, 0]);
  expect([ring.startS, ring.endS]).toEqual([12, 17]);
});
