import { expect, test } from "bun:test";
import { followKraken } from "../../src/station/hunt/kraken.ts";
import { openCase } from "../support/case.ts";
import { Kraken, krakenLine as line } from "../support/kraken.ts";
import { until } from "../support/safet.ts";

test("takes a KrakenSDR's fresh, whole and oriented bearings, and says why it takes no others", async () => {
  await using safet = openCase();
  safet.homer("on", { frequencyHz: 121_655_000 });
  let [text, polls] = [line({ atMs: 1 }), 0];
  const answer = ({ url }) => {
    polls++;
    return new Response(url.endsWith("/DOA_value.html") ? text : "");
  };
  using kraken = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: answer });
  const stop = followKraken(safet.station, { host: "127.0.0.1", port: kraken.port }, 2);
  const serve = async (next) => {
    text = next;
    safet.pass(5);
    const before = polls;
    await until(() => polls > before + 2, "two polls");
    return safet.log.events({ types: ["bearing"] }, 9);
  };
  expect(await serve(line({ atMs: 1 }))).toEqual([]);
  expect(await serve(line({ atMs: 2 }).slice(0, 300))).toEqual([]);
  expect(await serve(line({ atMs: 3, confidenceDb: 0.4 }))).toEqual([]);
  expect(await serve(line({ atMs: 4, headingDeg: 0 }))).toEqual([]);
  expect(await safet.text("/")).toContain("until it has a heading");
  expect(await serve(line({ atMs: 5, lat: 0, lon: 0 }))).toEqual([]);
  expect(await safet.text("/")).toContain("neither it nor this case has a position");
  const first = { target: "121.650", bearingDeg: 40, from: { lat: 57.1, lon: -3.7 }, method: "direction finder" };
  expect(await serve(line({ atMs: 6 }))).toMatchObject([first]);
  expect(await serve(line({ atMs: 7, relativeDeg: 103 }))).toHaveLength(1);
  expect(await serve(line({ atMs: 8, lon: -3.68, array: "ULA" }))).toHaveLength(1);
  expect(await safet.text("/")).toContain("straight array");
  expect(await serve(line({ atMs: 9, lon: -3.68, relativeDeg: "360.0" }))).toMatchObject([first, { bearingDeg: 300 }]);
  expect(safet.station.status()).toMatchObject({
    warnings: [],
    signals: { hunts: [{ estimate: { source: "bearings" } }] },
  });
  const van = new Kraken();
  for (const each of [van.go(4, 5, 40.2).at(-1), ...van.go(1, 5, 40.5)]) await serve(each);
  const driving = await serve(text);
  expect(driving).toHaveLength(3);
  safet.pass(60);
  expect(await serve(van.go(60, 0, 130).at(-1))).toEqual(driving);
  expect(await safet.text("/")).toContain("its GPS course is then frozen");
  await kraken.stop(true);
  await until(async () => (await safet.text("/")).includes("KrakenSDR: no answer"), "the warning");
  stop();
});
