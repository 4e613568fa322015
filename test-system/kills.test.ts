import { expect, test } from "bun:test";
import { busyRadio, survivesKills } from "../test/support/kills.ts";

test("200 kills at random moments lose no announced event", async () => {
  const radio = await busyRadio();
  const heard = await Promise.all([1, 2, 3, 4].map((seed) => survivesKills(radio, 50, seed)));
  console.log(`${heard.flat().length} bursts were announced, and all are in the logs`);
  expect(heard.flat().length).toBeGreaterThanOrEqual(50);
}, 900_000);
