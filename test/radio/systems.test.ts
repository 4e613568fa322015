import { expect, test } from "bun:test";
import { driverFile } from "../../src/radio/rtlsdr/library.ts";

test.each([
  ["darwin", "brew install librtlsdr"],
  ["win32", "--radio rtl_tcp://127.0.0.1"],
])("with no driver, %s is given its own advice", (system, advice) => {
  expect(() => driverFile(system)).toThrow(advice);
});
