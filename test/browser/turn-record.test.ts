import { expect, test } from "bun:test";
import { TurnRecord } from "../../src/browser/turn-record.ts";

test("a reading is dated by when it was heard, however long the case and the link held it up", () => {
  const record = new TurnRecord();
  record.addHeading(0, 350);
  // Heard at 1, 2 and 3 s. The link halts, and gives the first two at once.
  record.addReading(2.9, { t: 501.05, ageS: 0.3, levelDb: 41, saturated: false });
  record.addReading(2.9, { t: 502.05, ageS: 0.6, levelDb: 42, saturated: false });
  record.addReading(3.45, { t: 503.05, ageS: 0.4, levelDb: 43, saturated: false });
  expect(record.turn().levels.map(([atS]) => atS)).toEqual([1, 2, 3]);
});

test("swinging to and fro is no turn", () => {
  const record = new TurnRecord();
  for (const [atS, deg] of [350, 40, 350, 300, null, 350, 40].entries()) record.addHeading(atS, deg);
  expect(record.turnedDeg).toBe(100);
});
