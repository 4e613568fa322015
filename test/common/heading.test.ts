import { expect, test } from "bun:test";
import { headingOf } from "../../src/common/heading.ts";

test.each([
  [{ alpha: 90, beta: 0, absolute: true }, 270],
  [{ alpha: 0, beta: -30, absolute: true }, 0],
  // Under the boom, face down, with its top to the east.
  [{ alpha: 90, beta: 180, absolute: true }, 90],
  [{ alpha: 90, beta: 80, absolute: true }, "steep"],
  [{ alpha: 90, beta: 0, absolute: false }, null],
  [{ alpha: null, beta: null, absolute: true }, null],
  [{ alpha: 10, beta: 5, absolute: false, webkitCompassHeading: 47, webkitCompassAccuracy: 10 }, 47],
  [{ alpha: 10, beta: 5, absolute: false, webkitCompassHeading: 0, webkitCompassAccuracy: -1 }, "uncalibrated"],
  [{ alpha: 10, beta: 170, absolute: false, webkitCompassHeading: 47, webkitCompassAccuracy: 10 }, "steep"],
])("%j points to %p", (pose, expected) => expect(headingOf(pose)).toBe(expected));
