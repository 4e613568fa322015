import { expect, test } from "bun:test";
import { isoUtcMs } from "../../src/common/time.ts";

test.each([
  ["2026-01-31t12:00z", "2026-01-31T12:00:00Z"],
  [" 2026-01-31 12:00:00.2499999999991 UTC", "2026-01-31T12:00:00.250Z"],
  ["2028-02-29T00:30:00+0100", "2028-02-28T23:30:00Z"],
  ["2026-02-30T12:00:00Z", null],
  ["2026-01-31T12:00:00+25:00", null],
  ["2026-01-31T12:00:00", null],
  ["", null],
])("the time %j", (text, utc) => expect(isoUtcMs(text)).toBe(utc && Date.parse(utc)));
