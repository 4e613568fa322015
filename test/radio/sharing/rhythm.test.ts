import { expect, test } from "bun:test";
import { Rhythm } from "../../../src/radio/sharing/rhythm.ts";
import { INTERVALS_S } from "../../../src/signals/sarsat/shared/facts.ts";

test.each([
  ["one burst", 1, [], [5, 10, 28.5, 47.5, 52.5, 53, 106], [2, 20, 40, 60]],
  ["the usual spread", 1, [48, 52], [47.5, 52.5, 100], [5, 10, 28.5, 45]],
  ["one interval of 53 s", 1, [53], [48, 53], [5, 28.5]],
  ["the exercise", 1, [53, 53], [53, 106], [48, 52, 54]],
  ["the exercise after a miss", 1, [53, 53, 106], [53], [48]],
  ["an ELT(DT) about to slow down", 1, [5, 5], [4.8, 10], [7]],
  ["an ELT(DT) that missed one", 1, [5, 10], [5], [7]],
  ["an ELT(DT) that has slowed", 1, [10, 28, 29, 27], [27, 30, 120], [5, 10]],
  ["a period of its own", 1, [17, 17], [17, 34], [5, 48]],
  ["a second-generation beacon", 2, [30, 27], [25, 35, 120], [5, 50]],
])("after %s", (_, generation, intervalsS, dueS, freeS) => {
  const rhythm = new Rhythm(INTERVALS_S[generation], 100);
  let lastS = 100;
  for (const intervalS of intervalsS) {
    lastS += intervalS;
    rhythm.hear(lastS);
  }
  expect([...dueS, ...freeS].filter((afterS) => rhythm.isDue(lastS + afterS, lastS + afterS))).toEqual(dueS);
});
