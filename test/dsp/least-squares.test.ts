import { expect, test } from "bun:test";
import { LeastSquares } from "../../src/dsp/least-squares.ts";

test("recovers a parabola, ignoring a point of no weight and a term that never varies", () => {
  const fit = new LeastSquares(4);
  for (const x of [-2, -1, 0, 1, 3]) fit.add([1, x, 0, x * x], 5 - 2 * x + 0.5 * x * x);
  fit.add([1, 2, 0, 4], 1000, 0);
  expect([...fit.solve()]).toEqual([5, -2, 0, 0.5].map((value) => expect.closeTo(value, 9)));
});
