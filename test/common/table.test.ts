import { expect, test } from "bun:test";
import { readTable } from "../../src/input/table.ts";

test.each([
  ["commas in its headings", "Lat, deg;Lon, deg\n48,1;4,5"],
  ["ragged rows", `lat;lon;note\n${"48,1;4,5;a\n48,1;4,5\n".repeat(3)}`],
  ["a long title", `${"Team 2\n".repeat(12)}lat;lon\n48,1;4,5`],
])("a table with decimal commas and %s is parted at its semicolons", (_, text) => {
  expect(readTable(text, { lat: /^lat/, lon: /^lon/ }, ["lat", "lon"])[0].cells).toEqual({ lat: "48,1", lon: "4,5" });
});
