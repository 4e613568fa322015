import { expect, test } from "bun:test";
import { encloses } from "../../src/common/polygon.ts";

const box = (west, east, south, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];

test.each([
  ["inside", [box(0, 10, 0, 10)], 5, 2, true],
  ["outside", [box(0, 10, 0, 10)], 5, 11, false],
  ["in a hole", [box(0, 10, 0, 10), box(4, 6, 4, 6)], 5, 5, false],
  ["past 180°", [box(170, 190, 0, 10)], 5, -175, true],
  ["in a belt round the world", [box(-180, 180, 60, 90)], 70, 0, true],
])("a place %s", (_, rings, lat, lon, expected) => {
  expect(encloses(rings, { lat, lon })).toBe(expected);
});
