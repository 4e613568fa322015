import { expect, test } from "bun:test";
import { shareOut } from "../../../src/radio/sharing/share-out.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/settings.ts";
import { planBands } from "../../../src/signals/bands.ts";

const dongle = { outOfReach: [], remote: false, bands: [] };
const stockPluto = { ...dongle, remote: true, outOfReach: ["121", "AIS"] };

test.each([
  ["one dongle takes all", [dongle], null, "406,121,AIS"],
  ["406 MHz is never shared if it need not be", [dongle, dongle], null, "406|121,AIS"],
  ["a spare takes AIS", [dongle, dongle, dongle, dongle], null, "406|121|AIS|"],
  ["a radio keeps its home when another comes", [dongle, { ...dongle, bands: ["406", "121"] }], null, "121,AIS|406"],
  ["a slow radio stays put", [dongle, { ...dongle, remote: true }], null, "121,AIS|406"],
  ["a stock Pluto gets what it can tune", [stockPluto], null, "406"],
  ["and leaves the rest to a dongle", [dongle, stockPluto], null, "121,AIS|406"],
  ["a hunt has the only tuner to itself", [dongle], "121", "121"],
  ["or one of two", [dongle, dongle], "121", "121|406,AIS"],
  ["a hunt that no radio can serve costs nothing", [stockPluto], "121", "406"],
])("%s", (_, tuners, held, expected) => {
  const shares = shareOut(tuners, planBands(DEFAULT_SETTINGS), held);
  expect(shares.map((bands) => bands.map(({ name }) => name)).join("|")).toBe(expected);
});

test("a training band is the home of the tuner that it shares with the homer", () => {
  const bands = planBands({ ...DEFAULT_SETTINGS, extraBeaconRangesHz: [[433e6, 434e6]] });
  expect(shareOut([dongle, dongle], bands, null)[1].map(({ name }) => name)).toEqual(["433", "121", "AIS"]);
});

test.each([
  [1, "406,121,AIS"],
  [3, "406|121|AIS"],
  [4, "406|121|AIS|437"],
])("a band that needs its own tuner takes none from the others: %d dongles", (count, expected) => {
  const bands = [{ name: "437", traffic: "messages", ownTuner: true }, ...planBands(DEFAULT_SETTINGS)];
  const shares = shareOut(Array(count).fill(dongle), bands, null);
  expect(shares.map((bands) => bands.map(({ name }) => name)).join("|")).toBe(expected);
});
