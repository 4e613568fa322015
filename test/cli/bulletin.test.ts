import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cancelXml, capXml } from "../support/cubesat.ts";
import { safet, scratch } from "../support/safet.ts";

const AREA = "<area><areaDesc>Valley</areaDesc><circle>51,1 10</circle></area><expires>2026-02-01T00:00:00Z</expires>";
const ALERT = capXml({
  info: [`<language>fr</language><headline>Crue</headline>${AREA}`, `<headline>Flood</headline>${AREA}`],
});
const cwd = scratch();
for (const [name, xml] of Object.entries({ alert: ALERT, cancel: cancelXml(), bad: "<alert" })) {
  writeFileSync(join(cwd, `${name}.xml`), xml);
}
const run = (line, options) => safet(line.split(" "), { cwd, env: { LANGUAGE: "", LC_ALL: "C" }, ...options });

test("an alert is read in the reader's language, against a place and a time", async () => {
  const flags = "--position 51,1.1 --at 2026-01-31T12:00:00Z";
  expect((await run(`bulletin - --json ${flags}`, { stdin: ALERT })).json()).toMatchObject([
    { type: "bulletin", identifier: "A1", headline: "Flood", state: "in force", inArea: true, authenticated: false },
  ]);
  const { stdout } = await run("bulletin alert.xml --position 52,1", { env: { LANGUAGE: "", LC_ALL: "fr_FR.UTF-8" } });
  expect(stdout).toMatch(/^Crue\n.*Expired, unauthenticated\n.*outside its area/);
});

test("a bad file fails alone, and the rest are followed and logged", async () => {
  const { code, stderr, json } = await run("bulletin cancel.xml bad.xml alert.xml --json --db log.db");
  expect([code, json().map(({ state }) => state)]).toEqual([1, ["cancellation", "cancelled"]]);
  expect(stderr).toStartWith("safet: Cannot read bad.xml: its XML is broken");
  expect((await run("export csv --db log.db")).stdout).toMatch(/,bulletin,.*Cancel A2.*\r\n.*,bulletin,.*Flood/);
});

test("a simulated broadcast is heard only when it is asked for, from I/Q and from audio", async () => {
  const types = async (line) => (await run(line)).json().map(({ type, msgType }) => msgType ?? type);
  await run("simulate cubesat --bulletin alert.xml --offset -9k --drift 150 --cn0 52 -o x_437.505M_48k.cu8");
  expect(await types("scan x_437.505M_48k.cu8 --json --signals all")).toEqual([]);
  expect(await types("scan x_437.505M_48k.cu8 --json --signals cubesat")).toEqual([
    ...new Array(3).fill("packet"),
    "Alert",
  ]);
  await run("simulate cubesat --cancel --audio fm --deemphasis -o x.wav");
  expect(await types("scan x.wav --json --signals cubesat --audio fm")).toEqual(["packet", "packet", "Cancel"]);
});
